package radio.trellis.config.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import radio.trellis.api.config.Outcome;
import radio.trellis.api.service.Home;

class ConfiguratorTest {
    private static final String TEXT = """
        ; On the hill
        [node]
        call = N0NOD        ; ours
        sysop-password = "open ; sesame"

        [port vhf]
        driver = kiss-tcp
        address = 8001
        description = Café

        ; Only in summer
        [aprs]
        ports = vhf
        """;

    private final FakePlatform platform = new FakePlatform();
    private Home home;
    private Path file;
    private Configurator configurator;

    @BeforeEach
    void write(@TempDir Path folder) throws IOException {
        home = new Home(folder);
        file = Files.writeString(home.configuration(), TEXT);
        configurator = new Configurator(home, platform);
    }

    @Test
    void startsTheNodeFirstAndDriversLast() {
        configurator.reload().orThrow();

        assertEquals(
                List.of(
                        "put trellis.node",
                        "put trellis.port~vhf",
                        "put trellis.aprs",
                        "put trellis.port.kiss-tcp~vhf",
                        "release"),
                platform.steps);
    }

    @Test
    void reloadTouchesOnlyWhatChanged() throws IOException {
        start();
        Files.writeString(
                file, TEXT.replace("8001", "8002").replace("N0NOD", "n0nod").replace("[aprs]\nports = vhf", "[ax25]"));

        assertEquals(
                List.of("removed [aprs]", "changed [port vhf]: address", "added [ax25]"),
                configurator.reload().changes());
        assertEquals(
                List.of("remove trellis.aprs", "put trellis.ax25", "put trellis.port.kiss-tcp~vhf", "release"),
                platform.steps);
        assertEquals(List.of(), configurator.reload().changes());
    }

    @Test
    void aChangeOfDriverStopsTheOldOneFirst() {
        start();

        Outcome outcome = configurator.replace(TEXT.replace("kiss-tcp\naddress", "kiss-serial\ndevice"));

        assertEquals(List.of("changed [port vhf]: address, device, driver"), outcome.changes());
        assertEquals("remove trellis.port.kiss-tcp~vhf", platform.steps.get(0));
    }

    @Test
    void anErrorChangesNeitherTheNodeNorTheFile() throws IOException {
        start();

        assertFalse(configurator.set("port vhf", Map.of("txdelay", "soon")).succeeded());
        assertFalse(configurator.set("node", Map.of("alias", "A\n[ax25]")).succeeded());
        assertFalse(configurator.set("node]\n[ax25", Map.of()).succeeded());
        assertFalse(configurator.remove("port vhf").succeeded());
        assertFalse(configurator.unset("node", "alias").succeeded());
        assertEquals(
                List.of("added [ax25]"), configurator.preview(TEXT + "[ax25]").changes());
        assertEquals(TEXT, Files.readString(file));
        Files.writeString(file, TEXT.replace("8001", "8002") + "max-hops = 0");
        assertFalse(configurator.reload().succeeded());
        Files.delete(file);
        assertEquals(
                file + ": cannot be read: there is no such file",
                configurator.reload().errors().get(0).toString());
        assertEquals(List.of(), platform.steps);
    }

    @Test
    void writesBackThroughALinkWithCommentsLineEndsAndPermissionsKept() throws IOException {
        Path real = Files.writeString(home.root().resolve("real.conf"), TEXT.replace("\n", "\r\n"));
        Files.setPosixFilePermissions(real, PosixFilePermissions.fromString("rw-r-----"));
        Files.delete(file);
        Files.createSymbolicLink(file, real);
        start();

        configurator.set("NODE", Map.of("call", "N0NOD-1")).orThrow();
        configurator.set("user Q2USR", Map.of("password", "a ;b")).orThrow();

        String expected = TEXT.replace("N0NOD  ", "N0NOD-1") + "\n[user Q2USR]\npassword = \"a ;b\"\n";
        assertEquals(expected.replace("\n", "\r\n"), Files.readString(real));
        assertEquals("rw-r-----", PosixFilePermissions.toString(Files.getPosixFilePermissions(real)));
        assertEquals("a ;b", platform.properties("trellis.user~Q2USR").get("password"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16", "UTF-16LE", "windows-1252"})
    void readsAFileAsEditorsSaveIt(String charset) throws IOException {
        start();
        Files.writeString(
                file, TEXT.replace("\n", " \r\n\t").replace(" = ", "\u00A0=\u00A0"), Charset.forName(charset));

        assertEquals(List.of(), configurator.reload().orThrow().changes());
    }

    @Test
    void warnsOfACodePageAndWritesItsBytesBack() throws IOException {
        Charset cyrillic = Charset.forName("windows-1251");
        String text = TEXT.replace("Café", "Гора");
        Files.writeString(file, text, cyrillic);

        assertEquals(
                file + ":9: the file is not UTF-8, so 'description' may be misread; save the file as UTF-8",
                configurator.reload().warnings().get(0).toString());
        configurator.set("aprs", Map.of("role", "wide")).orThrow();
        assertEquals(text + "role = wide\n", Files.readString(file, cyrillic));
    }

    @Test
    void warnsOfAPasswordThatEveryUserCanRead() throws IOException {
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r--r--"));
        assertEquals(List.of(), configurator.reload().warnings());

        Files.setPosixFilePermissions(home.root(), PosixFilePermissions.fromString("rwxr-xr-x"));
        assertTrue(configurator.reload().warnings().get(0).message().contains("every user can read it"));
        assertEquals(List.of(), configurator.unset("node", "sysop-password").warnings());
    }

    @Test
    void aSectionWithNoPluginIsSkippedAtTheStartButFailsACheck() {
        platform.removed.add("trellis.aprs");

        assertEquals(
                file + ":12: no installed plugin has the section 'aprs', so it is skipped",
                configurator.reload().orThrow().warnings().get(0).toString());
        assertTrue(configurator.reload().succeeded());
        assertFalse(configurator.check(file).succeeded());
        assertFalse(configurator.replace(TEXT + "[weather]").succeeded());
    }

    @Test
    void aMisspeltSectionStopsTheStart() throws IOException {
        Files.writeString(file, TEXT.replace("[aprs]", "[arps]"));

        assertFalse(configurator.reload().succeeded());
    }

    @Test
    void aRemovedPluginIsNotTakenForAMisspellingAfterARestart() throws IOException {
        Files.writeString(file, TEXT.replace("kiss-tcp", "kiss-udp"));
        assertFalse(configurator.reload().succeeded());
        platform.removed.add("trellis.port.kiss-tcp");
        start();

        assertEquals(
                1,
                new Configurator(home, new FakePlatform())
                        .reload()
                        .orThrow()
                        .warnings()
                        .size());
    }

    @Test
    void aPluginThatArrivesGetsItsSectionAndNothingElseChanges() throws IOException {
        platform.removed.add("trellis.aprs");
        start();
        Files.writeString(file, TEXT.replace("8001", "8002").replace("N0NOD", "half typed"));

        platform.removed.clear();
        configurator.pluginStarted();

        assertEquals(List.of("put trellis.aprs"), platform.steps);
    }

    @Test
    void aStoppedPluginKeepsItsConfigurationsUnlessTheirSectionsGo() {
        String second = "[user Q3USR]\npassword = b\n";
        configurator.replace(TEXT + "[user q2usr]\npassword = a\n" + second).orThrow();
        platform.stopped.add("trellis.user");

        assertEquals(
                List.of("removed [user Q3USR]"),
                configurator.remove("user q3usr").changes());
        configurator.set("user Q2USR", Map.of("password", "new")).orThrow();
        assertEquals("a", platform.properties("trellis.user~Q2USR").get("password"));
        assertFalse(configurator.check(file).succeeded());

        platform.stopped.clear();
        configurator.pluginStarted();
        assertEquals("new", platform.properties("trellis.user~Q2USR").get("password"));
    }

    @Test
    void anUpdateOfAnyPluginAppliesNothing() throws IOException {
        start();
        Files.writeString(file, TEXT + "[ax25]");

        configurator.pluginStarted();
        new Configurator(home, platform).pluginStarted();

        assertEquals(List.of(), platform.steps);
    }

    @Test
    void commandsSetUnsetAndRemove() throws IOException {
        start();
        ConfigCommands commands = new ConfigCommands(configurator, platform::schema);

        assertEquals("added [port hf]", commands.set("port", "hf", "driver=kiss-serial", "device=a=b"));
        assertEquals("changed [node]: alias", commands.set("node", "alias=HILL"));
        assertEquals("nothing changed", commands.set("node", "alias=hill"));
        assertEquals("changed [node]: alias", commands.unset("node", "alias"));
        assertEquals("removed [port hf]", commands.remove("port hf"));
        assertEquals(TEXT, Files.readString(file));
        assertThrows(IllegalArgumentException.class, () -> commands.set("node", "alias", "HILL"));
    }

    @Test
    void showMasksSecretsAndSaysWhatIsNotApplied() throws IOException {
        start();
        ConfigCommands commands = new ConfigCommands(configurator, platform::schema);
        Files.writeString(file, TEXT + "[ax25]\n");
        assertEquals(
                "[node]\ncall = N0NOD\nsysop-password = ********\n\n; Waiting for node:reload: added [ax25]",
                commands.show("node"));

        Files.writeString(file, TEXT + "pasword = sesame\n[gone]\nkey = sesame\n");
        assertFalse(commands.show().contains("sesame"));
    }

    @Test
    void keysComeFromMetatype() {
        ConfigCommands commands = new ConfigCommands(configurator, platform::schema);

        assertEquals(
                List.of(
                        List.of("driver", "text", "required", ""),
                        List.of("description", "text", "", ""),
                        List.of("bitrate", "number from 0 to 100000000", "", ""),
                        List.of("txdelay", "duration from 0s to 2s 550ms", "300ms", ""),
                        List.of("full-duplex", "yes|no", "no", ""),
                        List.of("address", "host:port", "required", "")),
                commands.keys("kiss-tcp").rows());
        assertEquals(
                List.of("role", "wide|fill-in", "wide", ""),
                commands.keys("aprs").rows().get(1));
        assertTrue(commands.keys().rows().contains(List.of("[port NAME]", "sample", "A radio channel.")));
    }

    private void start() {
        configurator.reload().orThrow();
        platform.steps.clear();
    }
}
