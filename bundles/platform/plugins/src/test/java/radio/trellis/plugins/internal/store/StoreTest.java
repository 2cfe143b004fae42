package radio.trellis.plugins.internal.store;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.osgi.framework.Version;

class StoreTest {
    @TempDir
    Path home;

    private final List<String> warnings = new ArrayList<>();

    @Test
    void aDraftIsNotInForceUntilItIsCommitted() throws IOException {
        Choices choices = Choices.EMPTY.with("demo", Choice.untouched(true).withStopped(true));

        Store.Draft draft = store().draft(choices);
        assertEquals(Choices.EMPTY, store().read());
        draft.commit();

        assertEquals(choices, store().read());
    }

    @Test
    void keepsOnlyTheCurrentAndThePreviousJar() throws IOException {
        List<Source> versions = List.of(keep("1"), keep("2"), keep("3"));
        store().write(Choices.EMPTY.with(
                "demo", new Choice(versions.get(2), versions.get(1), false, Version.emptyVersion)));

        store().tidy();

        assertEquals(
                List.of(false, true, true),
                versions.stream().map(store()::file).map(Files::exists).toList());
    }

    @Test
    void aRecordThatCannotBeReadIsLeftAloneAndTheShippedBundlesStart() throws IOException {
        Path shipped = Jars.bundle(home.resolve("bundles/kiss.jar"), "trellis.kiss", "1");
        Path record = Files.createDirectories(home.resolve("data/plugins")).resolve("choices.properties");
        for (String text : List.of("", "format=2\n", "format=1\ncurrent.kiss=../../x.jar\n")) {
            Files.writeString(record, text);
            warnings.clear();

            assertEquals(List.of(shipped), jarsAtBoot(shipped));
            assertTrue(warnings.get(0).contains("choices.properties cannot be read"), warnings.toString());
            assertThrows(IOException.class, () -> store().write(Choices.EMPTY));
            assertEquals(text, Files.readString(record));
        }
    }

    @Test
    void ofTheJarsDroppedWhileTheNodeWasDownOnlyNewPluginsStartWithIt() throws IOException {
        Path shipped = Jars.bundle(home.resolve("bundles/kiss.jar"), "trellis.kiss", "1");
        Path newcomer = Jars.bundle(home.resolve("plugins/demo.jar"), "demo", "1");
        Jars.bundle(home.resolve("plugins/kiss.jar"), "trellis.kiss", "2");
        Jars.bundle(home.resolve("plugins/refused.jar"), "refused", "1");
        Files.writeString(home.resolve("plugins/half.jar"), "PK");
        store().write(Choices.EMPTY.withDrop("refused.jar", new Choices.Drop("ab", Optional.of("it threw"))));

        assertEquals(List.of(shipped, newcomer), jarsAtBoot(shipped));
    }

    private List<Path> jarsAtBoot(Path shipped) {
        return BootPlan.of(List.of(shipped), home, warnings::add).stream()
                .map(BootPlan.Entry::jar)
                .toList();
    }

    private Source keep(String version) throws IOException {
        Path file = Jars.bundle(home.resolve(version + ".jar"), "demo", version);
        return store().keep(PluginJar.verify(file), PluginJar.digest(file));
    }

    private Store store() {
        return new Store(home.resolve("data"));
    }
}
