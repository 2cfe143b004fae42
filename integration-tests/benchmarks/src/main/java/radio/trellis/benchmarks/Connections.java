package radio.trellis.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import radio.trellis.suite.harness.AgwpeClient;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.TestBed;

/** Scripted v2.0 stations connect to a node on default settings. With all of them up, each must get an answer. */
final class Connections {
    private static final int STATIONS = 5_000;

    private Connections() {}

    static void measure(TestBed bed, Results results) {
        results.table(List.of("connected to", "tried", "working at once", "seconds to connect", "RSS, MiB"));
        measure(bed, results, false);
        measure(bed, results, true);
    }

    private static void measure(TestBed bed, Results results, boolean agwpe) {
        KissHub hub = bed.kissHub();
        int agwpePort = Loopback.freePort();
        NodeProcess node = bed.node("[node]\ncall = N0NOD\n" + hub.portSection("vhf")
                + (agwpe ? "[agwpe-server]\nlisten = " + Loopback.address(agwpePort) + "\n" : ""));
        node.awaitPort("vhf", "up");
        Optional<AgwpeClient> application =
                agwpe ? Optional.of(bed.agwpe(agwpePort).register(0, "N0APP")) : Optional.empty();

        List<Dialogue> stations = new ArrayList<>();
        List<Dialogue> accepted = new ArrayList<>();
        Stopwatch clock = new Stopwatch();
        try {
            while (stations.size() < STATIONS) {
                Dialogue station =
                        hub.station(Results.format("Q2%04d", stations.size())).connect(agwpe ? "N0APP" : "N0NOD");
                application.ifPresent(client -> accepted.add(client.accept()));
                stations.add(station);
            }
        } catch (AssertionError refused) {
            System.err.println(refused.getMessage());
        }
        double seconds = clock.seconds();

        int working = 0;
        for (int i = 0; i < stations.size(); i++) {
            try {
                stations.get(i).send("V\r");
                if (agwpe) {
                    accepted.get(i).expect("V\r");
                    accepted.get(i).send("version " + i + "\r");
                }
                stations.get(i).expect(agwpe ? "version " + i + "\r" : "(Trellis)");
                working++;
            } catch (AssertionError silent) {
                System.err.println(silent.getMessage());
                break;
            }
        }
        results.row(List.of(
                agwpe ? "an AGWPE application" : "the node prompt",
                Results.format("%,d", STATIONS),
                Results.format("%,d", working),
                Results.format("%.1f", seconds),
                Footprint.residentMebibytes(node)));
        node.close();
    }
}
