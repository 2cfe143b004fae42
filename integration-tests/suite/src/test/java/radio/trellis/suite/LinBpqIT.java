package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.HubStation;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.LinBpq;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Unchecked;

/** AX.25 with a real LinBPQ, which has modulo 8 only and an XID of its own. */
class LinBpqIT {
    private static final int PID_COMPRESSED = 0xF1;

    @RegisterExtension
    final TestBed bed = new TestBed();

    private final KissHub air = bed.kissHub();
    private final KissHub local = bed.kissHub();

    @Test
    void theNodeFallsBackAfterFrmrAndAnswersAPlainCall() {
        LinBpq bpq = start("", "");
        Dialogue user = Exchanges.callThroughNode(local, "vhf N0BPQ-1");
        assertEquals(List.of(FrameType.SABME, FrameType.FRMR, FrameType.SABM, FrameType.UA), handshake());
        Dialogue called = bpq.application().accept();
        Exchanges.passRandomBytesBothWays(user, called, 4096);
        user.close();
        called.awaitClose();

        Exchanges.usePrompt(bpq.application().connect(0, "N0BPQ-1", "N0NOD"), "N0BPQ");
    }

    @Test
    void afterXidFirstLinBpqUsesSelectiveRejectAndBothRecoverALostFrame() {
        Dialogue caller = callWithXid(start("", ""));
        assertEquals(List.of(FrameType.XID, FrameType.XID, FrameType.SABM, FrameType.UA), handshake());
        Dialogue called = connectOnward(caller);

        Set<Callsign> lostOne = ConcurrentHashMap.newKeySet();
        air.lose(frame -> isInsideBurst(frame) && lostOne.add(frame.source()));
        Bytes data = Exchanges.randomBytes(1, 4096);
        caller.send(data);
        assertEquals(data, called.read(data.length()));
        called.send(data);
        assertEquals(data, caller.read(data.length()));
        assertEquals(Set.of("N0BPQ", "N0NOD"), senders(frame -> KissHub.typeOf(frame) == FrameType.SREJ));
    }

    @Test
    void textIsCompressedBothWaysOnceXidHasAgreedToIt() {
        Dialogue caller = callWithXid(start("L2Compress=1", "compress = yes"));
        Dialogue called = connectOnward(caller);
        Bytes text = Bytes.latin1(IntStream.range(0, 150)
                .mapToObj(line -> "Line " + line + " of a bulletin that repeats itself.\r")
                .collect(Collectors.joining()));
        // LinBPQ compresses only a backlog, so it hears nothing until it has filled its window and polled.
        AtomicBoolean polled = new AtomicBoolean();
        air.lose(frame -> {
            boolean fromLinBpq = frame.source().base().equals("N0BPQ");
            if (fromLinBpq && frame.isCommand() && KissHub.typeOf(frame) == FrameType.RR) {
                polled.set(true);
            }
            return !fromLinBpq && !polled.get();
        });
        for (Bytes data : List.of(text, Exchanges.randomBytes(1, 2048))) {
            caller.send(data);
            assertEquals(data, called.read(data.length()));
            called.send(data);
            assertEquals(data, caller.read(data.length()));
        }
        assertEquals(
                Set.of("N0NOD", "N0BPQ"),
                senders(frame ->
                        KissHub.typeOf(frame) == FrameType.I && frame.body().at(1) == PID_COMPRESSED));
    }

    private LinBpq start(String settings, String ax25Keys) {
        LinBpq bpq = new LinBpq(bed, "N0BPQ", settings + "\n" + LinBpq.kissPort(bed, air, ""));
        NodeProcess node = bed.node("[node]\ncall = N0NOD\n[ax25]\nretries = 60\n" + ax25Keys + "\n"
                + air.portSection("vhf") + local.portSection("local"));
        node.awaitPort("vhf", "up");
        node.awaitPort("local", "up");
        air.awaitClients(2);
        return bpq;
    }

    private static Dialogue callWithXid(LinBpq bpq) {
        Dialogue caller = bpq.prompt().send("NC 1 N0NOD\r");
        caller.expect("Connected to N0NOD");
        return caller;
    }

    private Dialogue connectOnward(Dialogue caller) {
        HubStation far = local.station("N0FAR");
        caller.send("C local N0FAR\r").expect("Connected to N0FAR\r");
        return far.accept();
    }

    /** A full I frame with no poll, so that another follows it and shows the gap. */
    private static boolean isInsideBurst(Frame frame) {
        return KissHub.typeOf(frame) == FrameType.I
                && frame.body().length() > 100
                && !Unchecked.get(() -> Control.decode(frame.body(), false)).pollFinal();
    }

    /** The kinds of unnumbered frame so far, in the order in which each station first sent them. */
    private List<FrameType> handshake() {
        return air.frames().stream()
                .map(frame -> Map.entry(frame.source(), KissHub.typeOf(frame)))
                .distinct()
                .map(Map.Entry::getValue)
                .filter(type -> type.isUnnumbered() && type != FrameType.UI)
                .toList();
    }

    private Set<String> senders(Predicate<Frame> which) {
        return air.frames().stream()
                .filter(which)
                .map(frame -> frame.source().base())
                .collect(Collectors.toSet());
    }
}
