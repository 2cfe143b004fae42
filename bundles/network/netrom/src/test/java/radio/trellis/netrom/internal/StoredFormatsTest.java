package radio.trellis.netrom.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Frame;
import radio.trellis.netrom.internal.routing.SavedRoutes;
import radio.trellis.netrom.internal.wire.Names;
import radio.trellis.netrom.internal.wire.NodesBroadcast;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.Simulation;

class StoredFormatsTest {
    private static final Path SAMPLE = Path.of("src/test/resources/formats/netrom-routes-1.txt");
    private static final Duration ROUND = Duration.ofMinutes(31);

    private final Simulation world = new Simulation(1);
    private final RadioChannel channel = world.channel(0);
    private final Site site = new Site(world, "ALPHA", "N0AAA-7").on(channel, 192);
    private final Path file;
    private boolean full;

    StoredFormatsTest(@TempDir Path folder) {
        file = folder.resolve("netrom-routes.txt");
        RouteFile real = new RouteFile(file);
        site.store = new RouteStore() {
            @Override
            public String load() throws IOException {
                return real.load();
            }

            @Override
            public void save(String routes) throws IOException {
                if (full) {
                    throw new IOException("No space left on device");
                }
                real.save(routes);
            }
        };
    }

    private void hearANeighbour() {
        channel.station()
                .send(Frame.ui(
                        Names.NODES,
                        Callsign.parse("Q3NEW"),
                        List.of(),
                        Pid.NETROM,
                        new NodesBroadcast("NEW", List.of()).encode()));
    }

    private String trouble() {
        return site.node.supervisor().services().stream()
                .flatMap(service -> service.trouble().stream())
                .collect(Collectors.joining());
    }

    @Test
    void versionOneOpensAndIsWhatIsWritten() throws IOException {
        Files.copy(SAMPLE, file);
        site.start();
        world.settle();
        assertEquals(
                List.of("Routes to: FAR:Q9FAR-2", "> 143 3 1 Q1ONE", "  90 3 1 Q2TWO-15"),
                site.reports().routesTo("FAR"));
        assertEquals(
                List.of("Routes to: Q1ONE", "> 192 3 1 Q1ONE"), site.reports().routesTo("Q1ONE"));
        assertEquals(
                List.of("", "Q6DIG,Q7DIG-1"),
                site.reports().neighbours().rows().stream()
                        .map(row -> row.get(2))
                        .toList());
        assertEquals(Files.readString(SAMPLE), SavedRoutes.write(site.table()));
    }

    @Test
    void aNewerVersionIsNamedAndLeftAlone() throws IOException {
        String newer = Files.readString(SAMPLE).replace("routes 1", "routes 2");
        Files.writeString(file, newer);
        site.start();
        hearANeighbour();
        world.runFor(ROUND);
        assertEquals(List.of("none", "Q3NEW"), List.of(site.nextHop("FAR"), site.nextHop("NEW")));
        assertTrue(trouble().endsWith("netrom-routes.txt is from a newer Trellis, and is left as it is"), trouble());
        assertEquals(newer, Files.readString(file));
    }

    @Test
    void onlyAChangeIsWrittenAndAFullDiskIsReportedAndTriedAgain() throws IOException {
        site.start();
        world.runFor(ROUND);
        assertFalse(Files.exists(file));

        site.netrom.finish();
        Files.copy(SAMPLE, file);
        Files.setLastModifiedTime(file, FileTime.fromMillis(0));
        site.start();
        world.runFor(ROUND);
        assertEquals(0, Files.getLastModifiedTime(file).toMillis());

        full = true;
        hearANeighbour();
        world.runFor(ROUND);
        assertEquals("cannot save the routes: No space left on device", trouble());

        full = false;
        world.runFor(ROUND);
        assertEquals("", trouble());
        assertTrue(Files.readString(file).contains("Q3NEW p1 Q3NEW 192 - NEW\n"));
    }
}
