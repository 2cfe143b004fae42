package radio.trellis.fuzz;

import static org.junit.jupiter.api.Assertions.assertNotNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.frame.Hop;
import radio.trellis.api.service.Running;
import radio.trellis.rose.internal.Neighbour;
import radio.trellis.rose.internal.RoseSettings;
import radio.trellis.rose.internal.engine.RoseSwitch;
import radio.trellis.rose.internal.wire.CallRequest;
import radio.trellis.rose.internal.wire.Mode;
import radio.trellis.rose.internal.wire.Party;
import radio.trellis.rose.internal.wire.RoseAddress;
import radio.trellis.rose.internal.wire.Violation;
import radio.trellis.rose.internal.wire.X25Packet;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.ScriptedStation;

/** X.25 packets from two neighbours of a ROSE switch, and the frames of its AX.25 users. */
final class X25Target extends Target {
    private static final String HOME = "3100201001";
    private static final String EAST = "3100609010";
    private static final String WEST = "3100555000";
    private static final Callsign ACCESS = Callsign.parse("N0NOD-4");

    X25Target() {
        super("delivered", "switched");
    }

    @Override
    void prepare(Bench bench, Script script) {
        RadioChannel trunks = bench.port("vhf", 0);
        ScriptedStation air = bench.port("user", 0).station();
        bench.startAx25();
        Supplier<Running<RoseSwitch>> rose = bench.start("rose", scope -> new RoseSwitch(scope, settings()));
        bench.echoAt("call:N0NOD-5", () -> reach("delivered", true));
        Trunk east = new Trunk(bench, trunks, "N0FAR", "N0NOD-3", Pid.ROSE);
        Trunk west = new Trunk(bench, trunks, "N0BBB", "N0NOD-3", Pid.ROSE);
        Peer application = Peer.dialling(bench, "rose:" + EAST + "/N0END?resets=yes");
        List<Hop> path = Hop.unused(List.of(ACCESS, Callsign.parse(EAST.substring(4))));

        script.on('e', packet -> send(east, packet))
                .on('E', packet -> send(east, onLastChannel(east, packet)))
                .on('o', packet -> send(west, packet))
                .on('O', packet -> send(west, onLastChannel(west, packet)))
                .on('f', air::send)
                .on('c', body -> air.send(Frames.command(body).withPath(path)))
                .on('r', body -> air.send(Frames.response(body).withPath(path)))
                .on('d', application::send)
                .on('h', unused -> application.hangUp())
                .on('H', unused -> east.hangUp())
                .on('l', unused -> {
                    rose.get().call(running -> List.of(running.calls(), running.causes(), running.neighbours()));
                    reach(
                            "switched",
                            west.packets().stream()
                                    .anyMatch(packet -> packet.toLatin1().endsWith("Hi")));
                });
    }

    @Override
    List<Seed> seeds() throws Exception {
        List<Seed> seeds = new ArrayList<>();
        for (List<Bytes> recording : Vectors.frames()) {
            List<Bytes> packets = Vectors.carried(recording, FrameType.I, Pid.ROSE);
            seeds.addAll(Seed.runs(X25Target::restarted, 'e', packets, 10));
        }
        for (Mode mode : Mode.values()) {
            seeds.add(restarted()
                    .then('e', call(HOME, "N0NOD-5", mode))
                    .hex('e', "1001004869", "90013241", "1001244141", "10011b0000", "10012300")
                    .upgrade()
                    .hex('e', "1001130000")
                    .then('l'));
            seeds.add(restarted()
                    .then('e', call(WEST, "N0END", mode))
                    .hex('O', "10000f")
                    .hex('e', "1001004869")
                    .hex('O', "100021", "100025")
                    .then('l')
                    .pause(200));
            seeds.add(restarted().then('e', call(HOME, "N0USR", mode)).pause(100));
        }
        seeds.add(restarted()
                .then('d', "text")
                .hex('E', "10000f", "1000204869")
                .then('h')
                .hex('E', "100017"));
        seeds.add(restarted()
                .hex('c', "3f")
                .hex('E', "10000f", "1000004869", "9000027fcc41")
                .hex('c', "00f041", "03f041")
                .upgrade()
                .hex('c', "53"));
        return seeds;
    }

    private static RoseSettings settings() {
        RoseSettings usual = RoseSettings.defaults(
                HOME, "N0NOD-3", Neighbour.of("vhf", "N0FAR", "3100609"), Neighbour.of("vhf", "N0BBB", "3100555"));
        return new RoseSettings(
                usual.address(),
                usual.node(),
                usual.call(),
                Optional.of(ACCESS),
                Optional.of(ACCESS.withSsid(6)),
                Set.of(),
                List.of("user"),
                usual.trunkIdle(),
                usual.datagramIdle(),
                usual.neighbours());
    }

    private static Seed restarted() {
        return new Seed().hex('e', "1000fb0000", "1000ff").hex('o', "1000fb0000", "1000ff");
    }

    private static Bytes call(String address, String station, Mode mode) {
        Party called = new Party(new RoseAddress(address), Callsign.parse(station));
        Party calling = new Party(new RoseAddress(EAST), Callsign.parse("N0SRC"));
        return Bytes.hex("10010b")
                .concat(CallRequest.of(called, calling, mode, 1).body());
    }

    private static void send(Trunk trunk, Bytes packet) throws Exception {
        trunk.send(packet);
        Frames.monitor(Frames.command(Bytes.of(0, Pid.ROSE).concat(packet)));
        try {
            RoundTrip.of(packet, X25Packet::decode, X25Packet::encode);
        } catch (Violation refusal) {
            assertNotNull(refusal.diagnostic());
        }
    }

    /** Moves a packet to the channel that the switch last used. */
    private static Bytes onLastChannel(Trunk trunk, Bytes packet) {
        Bytes last = trunk.packets().stream().reduce(Bytes.EMPTY, (earlier, later) -> later);
        return Bytes.of((Script.at(packet, 0) & 0xF0) | (Script.at(last, 0) & 0x0F), Script.at(last, 1))
                .concat(Script.after(packet, 2));
    }
}
