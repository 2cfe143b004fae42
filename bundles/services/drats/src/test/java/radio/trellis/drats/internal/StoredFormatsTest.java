package radio.trellis.drats.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.common.Bytes;
import radio.trellis.drats.internal.wire.Types;
import radio.trellis.testkit.Simulation;

class StoredFormatsTest {
    /** What is held of plan.txt from N0AAA, cut after 20 bytes. */
    private static final Path SAMPLE = Path.of("src/test/resources/formats/22578234-b847-3997-a242-6627b8ef7d7d.v1");

    private static final String TEXT = "Meet at the school at noon, and bring water.";
    private static final Bytes STREAM = Bytes.hex(
            "78daf34d4d2d51482c5128c94855284ecec8cfcf01f1f2f2f3f3741412f35214928a32f3d215ca134b528bf4005aeb0f7b");

    private final Site site;
    private final Caller caller;
    private final Path partial;

    StoredFormatsTest(@TempDir Path folder) {
        site = new Site(new Simulation(1), "N0NOD", folder)
                .drats(Map.of())
                .ratflector(Map.of())
                .start();
        caller = new Caller(site, "N0AAA");
        partial = site.folder.resolve("partial");
    }

    private String offer(int session) {
        return caller.offer("N0NOD", session, "plan.txt", STREAM.length())
                .get(1)
                .text();
    }

    @Test
    void aPartOfVersionOneIsResumed() throws IOException {
        Files.copy(SAMPLE, Files.createDirectories(partial).resolve(SAMPLE.getFileName()));
        int session = caller.open("N0NOD", Types.NEW_FILE, 4);
        assertEquals("RESUME:20", offer(session));
        caller.block("N0NOD", session, 1, STREAM.slice(20));
        assertEquals(TEXT, site.received("plan.txt").toLatin1());
    }

    @Test
    void aNewerPartIsLeftAloneAndTheTransferBeginsAgainInVersionOne() throws IOException {
        Path newer = Files.createDirectories(partial)
                .resolve(SAMPLE.getFileName().toString().replace(".v1", ".v2"));
        Files.writeString(newer, "something else");
        int session = caller.open("N0NOD", Types.NEW_FILE, 4);
        assertEquals("OK", offer(session));
        caller.block("N0NOD", session, 1, STREAM.slice(0, 20));
        assertEquals(-1, Files.mismatch(SAMPLE, partial.resolve(SAMPLE.getFileName())));
        assertEquals("something else", Files.readString(newer));
    }

    @Test
    void aStationThatOnlyChatsWritesNothing() {
        caller.say("CQCQCQ", "hello");
        site.world.runFor(Duration.ofDays(1));
        assertFalse(Files.exists(site.folder));
    }
}
