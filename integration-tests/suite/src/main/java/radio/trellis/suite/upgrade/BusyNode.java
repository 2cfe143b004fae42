package radio.trellis.suite.upgrade;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radio.trellis.api.frame.FrameType;
import radio.trellis.runtime.Installation;
import radio.trellis.suite.harness.AgwpeClient;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.EverySection;
import radio.trellis.suite.harness.HubStation;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Product;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Unchecked;

/**
 * A node with every section, and transfers under way through it that are checked byte for byte.
 *
 * <pre>
 * Q2USR --kiss--ax25--prompt--ax25--kiss-- Q3FAR
 * Q4USR --kiss--ax25--agwpe--------------- a program on TCP
 * </pre>
 */
public final class BusyNode {
    private static final Set<String> PERMANENT = Set.of("api", "core");
    private static final Set<FrameType> LINK_CHANGES =
            Set.of(FrameType.SABM, FrameType.SABME, FrameType.DISC, FrameType.DM, FrameType.FRMR, FrameType.UA);
    private static final Pattern AGWPE_PORT = Pattern.compile("(?m)^\\[agwpe-server]\\Rlisten = [\\d.]+:(\\d+)");
    private static final Pattern PAUSE = Pattern.compile("pause of (\\d+) ms");

    private final KissHub hub;
    private final NodeProcess node;
    private final List<Transfer> transfers;
    private final int framesBefore;

    public BusyNode(TestBed bed) {
        hub = bed.kissHub();
        String configuration = hub.portSection("air")
                + EverySection.configuration().replaceFirst("(?m)^\\[aprs]\\Rports = ", "$0air, ");
        node = bed.node(configuration);
        hub.awaitClients(1);
        transfers = List.of(throughThePrompt(), toAProgram(bed.agwpe(number(AGWPE_PORT, configuration))));
        awaitTraffic();
        framesBefore = hub.frames().size();
    }

    /** Every shipped bundle that can be updated, whenever it was added. */
    public static List<String> plugins() {
        return Unchecked.get(() -> new Installation(Product.installation()).bundles()).stream()
                .map(jar -> jar.getFileName().toString().replace(".jar", ""))
                .filter(name -> !PERMANENT.contains(name))
                .toList();
    }

    public KissHub hub() {
        return hub;
    }

    public NodeProcess node() {
        return node;
    }

    /** Updates a plugin, sees the transfers go on, and returns the pause that the node reported. */
    public Duration update(String plugin) {
        Duration pause = Duration.ofMillis(number(PAUSE, node.shell("plugin:update " + plugin)));
        awaitTraffic();
        return pause;
    }

    public long bytesCarried() {
        return transfers.stream().mapToLong(Transfer::bytes).sum();
    }

    /** Starts {@link #longestWait} afresh. */
    public void forgetWaits() {
        awaitTraffic();
        transfers.forEach(Transfer::forgetWaits);
    }

    /** The longest that any block has taken from end to end. */
    public Duration longestWait() {
        return transfers.stream()
                .map(Transfer::longestWait)
                .max(Comparator.naturalOrder())
                .orElseThrow();
    }

    /** The frames that have made, reset or ended a link since the transfers began. */
    public List<String> linkChanges() {
        return hub.frames().stream()
                .skip(framesBefore)
                .filter(frame -> LINK_CHANGES.contains(KissHub.typeOf(frame)))
                .map(frame -> frame.header() + " " + KissHub.typeOf(frame))
                .toList();
    }

    /** Ends the transfers, and says why for each that was lost or damaged. */
    public List<String> finish() {
        return transfers.stream()
                .flatMap(transfer -> transfer.finish().stream())
                .toList();
    }

    private void awaitTraffic() {
        transfers.forEach(Transfer::awaitProgress);
    }

    private Transfer throughThePrompt() {
        HubStation far = hub.station("Q3FAR");
        Dialogue caller = hub.station("Q2USR").connect("N0NOD").send("C 1 Q3FAR\r");
        Dialogue called = far.accept();
        caller.expect("Connected to");
        caller.expect("\r");
        return new Transfer("through the prompt", caller, called);
    }

    private Transfer toAProgram(AgwpeClient program) {
        program.register(0, "Q5APP");
        Dialogue caller = hub.station("Q4USR").connect("Q5APP");
        return new Transfer("to an AGWPE program", caller, program.accept());
    }

    private static int number(Pattern pattern, String text) {
        Matcher found = pattern.matcher(text);
        if (!found.find()) {
            throw new AssertionError("no " + pattern + " in: " + text);
        }
        return Integer.parseInt(found.group(1));
    }
}
