package radio.trellis.fuzz;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import radio.trellis.api.text.AirText;

/** Plays the seeds and all past findings without Jazzer, so that neither the targets nor the mends can rot. */
class ReplayTest {
    static Set<String> targets() {
        return Targets.ALL.keySet();
    }

    @ParameterizedTest
    @MethodSource("targets")
    void theSeedsReachEveryMilestoneAndNoFindingReturns(String name) throws Exception {
        Target target = Targets.ALL.get(name).get();
        for (Seed seed : target.seeds()) {
            assertDoesNotThrow(() -> target.run(seed.bytes()), () -> name + ": " + AirText.display(seed.bytes()));
        }
        assertEquals(Set.of(), target.missed(), name + " no longer gets so far");
        for (Path finding : findings(name)) {
            assertDoesNotThrow(() -> target.run(Vectors.read(finding)), finding::toString);
        }
    }

    @Test
    void aServiceThatThrowsIsAFindingThoughTheNodeSurvivesIt() {
        Target faulty = new Target() {
            @Override
            void prepare(Bench bench, Script script) {
                bench.echoAt("call:N0NOD", () -> {
                    throw new ArithmeticException();
                });
                script.on('s', Peer.dialling(bench, "call:N0NOD")::send);
            }

            @Override
            List<Seed> seeds() {
                return List.of(Seed.of('s', "text"));
            }
        };
        assertThrows(
                ArithmeticException.class,
                () -> faulty.run(faulty.seeds().get(0).bytes()));
    }

    private static List<Path> findings(String target) throws IOException {
        Path folder = Vectors.CHECKOUT
                .resolve("integration-tests/fuzz/src/test/resources/findings")
                .resolve(target);
        try (Stream<Path> files = Files.isDirectory(folder) ? Files.list(folder) : Stream.empty()) {
            return files.sorted().toList();
        }
    }
}
