package radio.trellis.fuzz;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.config.Problem;
import radio.trellis.runtime.importer.Imports;

/** The files of DIGIPLEX, LinBPQ, Dire Wolf and aprx. What is imported must pass the check, but for lines to fill in. */
final class ImportersTarget extends Target {
    private static final List<String> NEIGHBOURS = List.of("routes.ini", "Welcome.INF", "C2.INF", "include.cfg");

    ImportersTarget() {
        super("imported");
    }

    @Override
    void prepare(Bench bench, Script script) {
        script.on('i', text -> convert(Files.write(bench.folder().resolve("main.cfg"), text.toArray())))
                .on(
                        'n',
                        text -> Files.write(
                                bench.folder().resolve(NEIGHBOURS.get(Script.at(text, 0) % NEIGHBOURS.size())),
                                Script.after(text, 1).toArray()));
    }

    @Override
    List<String> vocabulary() {
        return List.of("runtime/src/main/java/radio/trellis/runtime/importer");
    }

    @Override
    List<Seed> seeds() throws IOException {
        List<Seed> seeds = new ArrayList<>();
        for (String name : List.of("aprx.conf", "bpq32.cfg", "direwolf.conf", "DIGIPLEX.INI")) {
            Seed seed = new Seed();
            for (int i = 0; name.endsWith("INI") && i < 3; i++) {
                seed.then('n', Bytes.of(i).concat(sample(NEIGHBOURS.get(i))));
            }
            seeds.add(seed.then('i', sample(name)));
        }
        seeds.add(Seed.of('n', "\3NODEALIAS=HILL\n").then('i', "NODECALL=N0NOD\n#include include.cfg\n"));
        seeds.add(Seed.of('i', "MYCALL N0NOD\nPBEACON every=10 lat=42^37.14N long=71^20.83W symbol=digi\n"));
        seeds.add(Seed.of('i', "<beacon>\nbeacon symbol \"R&\" lat \"6016.30N\" lon \"02506.36E\"\n</beacon>\n"));
        for (String example :
                Vectors.inSource("runtime/src/test/java/radio/trellis/runtime/importer", "(?s)\"{3}\n(.*?)\"{3}")) {
            seeds.add(Seed.of('i', Bytes.utf8(example.stripIndent())));
        }
        return seeds;
    }

    private static Bytes sample(String name) throws IOException {
        return Vectors.read(Vectors.files("integration-tests/suite", name).get(0));
    }

    private void convert(Path file) {
        Imports.Imported imported;
        try {
            imported = Imports.of(
                    file,
                    text -> Shipped.check(text).errors().stream()
                            .map(error -> error.line() + ": " + error.message())
                            .toList());
        } catch (IOException refusal) {
            assertNotNull(refusal.getMessage());
            return;
        }
        List<String> lines = imported.configuration().lines().toList();
        for (Problem error : Shipped.check(imported.configuration()).errors()) {
            assertTrue(lines.get(error.line() - 1).endsWith("FILL IN"), error + " in\n" + imported.configuration());
        }
        imported.textNames().forEach(name -> assertFalse(name.contains("/"), name));
        reach("imported", imported.configuration().contains("[port "));
    }
}
