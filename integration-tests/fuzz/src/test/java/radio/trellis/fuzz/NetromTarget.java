package radio.trellis.fuzz;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;
import radio.trellis.api.common.Zlib;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.service.Running;
import radio.trellis.netrom.internal.NetromConfig;
import radio.trellis.netrom.internal.NetromNetwork;
import radio.trellis.netrom.internal.NetromSettings;
import radio.trellis.netrom.internal.RouteStore;
import radio.trellis.netrom.internal.routing.SavedRoutes;
import radio.trellis.netrom.internal.wire.Datagram;
import radio.trellis.netrom.internal.wire.NodesBroadcast;
import radio.trellis.netrom.internal.wire.Opcode;
import radio.trellis.netrom.internal.wire.Probe;
import radio.trellis.netrom.internal.wire.RecordRoute;
import radio.trellis.netrom.internal.wire.Rip;
import radio.trellis.testkit.Configs;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.ScriptedStation;

/** NET/ROM from two neighbours: broadcasts, INP3, the transport layer with compression, and the file of routes. */
final class NetromTarget extends Target {
    private static final String CONNECT = "04 9c608c82a44060 9c608c82a44060 3c20";

    private static final RouteStore NO_FILE = new RouteStore() {
        @Override
        public String load() {
            return "";
        }

        @Override
        public void save(String routes) {}
    };

    NetromTarget() {
        super("delivered", "learnt");
    }

    @Override
    void prepare(Bench bench, Script script) {
        RadioChannel channel = bench.port("vhf", 0);
        bench.startAx25();
        NetromSettings settings = NetromSettings.of(
                Frames.NODE,
                "HILL",
                Configs.of(NetromConfig.class, Map.of("ports", new String[] {"vhf:192"}, "inp3", true)));
        Supplier<Running<NetromNetwork>> netrom =
                bench.start("netrom", scope -> new NetromNetwork(scope, settings, NO_FILE, port -> 256));
        bench.echoAt("call:N0NOD", () -> reach("delivered", true));
        ScriptedStation air = channel.station();
        Trunk far = new Trunk(bench, channel, "N0FAR", "N0NOD", Pid.NETROM);
        Lazy<Trunk> other = new Lazy<>(() -> new Trunk(bench, channel, "N0BBB", "N0NOD", Pid.NETROM));
        Peer user = Peer.dialling(bench, "netrom:N0FAR");

        script.on('b', field -> {
                    Frame broadcast = Frames.ui("NODES", Pid.NETROM, field);
                    Frames.monitor(broadcast);
                    air.send(broadcast);
                    NodesBroadcast read = NodesBroadcast.decode(field);
                    RoundTrip.same(
                            read.entries(),
                            read.encode(),
                            again -> NodesBroadcast.decode(again).entries());
                })
                .on('n', packet -> send(far, packet))
                .on('o', packet -> send(other.get(), packet))
                .on('t', header -> send(far, transport(far, header, Script.after(header, 3))))
                .on('z', header -> send(far, transport(far, header, Zlib.deflate(Script.after(header, 3)))))
                .on(
                        'e',
                        unused -> far.packets().stream()
                                .filter(packet -> packet.toLatin1().contains("TRELLIS"))
                                .reduce((earlier, later) -> later)
                                .ifPresent(far::send))
                .on('d', user::send)
                .on('h', unused -> user.hangUp())
                .on('H', unused -> far.hangUp())
                .on(
                        's',
                        text -> netrom.get().call(running -> {
                            SavedRoutes.read(text.toLatin1(), running.table(), problem -> {});
                            reach("learnt", running.table().destinations().size() > 1);
                            return SavedRoutes.write(running.table());
                        }));
    }

    @Override
    List<Seed> seeds() throws Exception {
        List<Seed> seeds = new ArrayList<>();
        for (List<Bytes> recording : Vectors.frames().subList(0, 3)) {
            List<Bytes> broadcasts = Vectors.carried(recording, FrameType.UI, Pid.NETROM);
            List<Bytes> packets = Vectors.carried(recording, FrameType.I, Pid.NETROM).stream()
                    .map(packet -> Bytes.latin1(packet.toLatin1().replace("\234`\202\202\202@", "\234`\234\236\210@")))
                    .toList();
            seeds.add(new Seed().each('b', broadcasts).then('s').pause(100).upgrade());
            seeds.addAll(Seed.runs(() -> Seed.of('b', broadcasts.get(0)), 'n', packets, 8));
            seeds.add(new Seed()
                    .each('o', packets.subList(0, 5))
                    .each('n', packets.subList(0, 5))
                    .pause(400));
        }
        seeds.add(new Seed()
                .hex('t', "010203" + CONNECT, "0500004869", "25020141", "46000141")
                .hex('z', "1501014141")
                .upgrade()
                .pause(70)
                .hex('t', "030000"));
        seeds.add(Seed.of('b', "\377FAR   ")
                .then('d', "text")
                .hex('t', "0201020419", "0500014869", "860001")
                .then('d', "more")
                .then('h')
                .hex('t', "040000"));
        seeds.add(Seed.of('n', Rip.encodeRif(List.of(new Rip(Callsign.parse("N0END"), 2, 100, "END"))))
                .pause(10)
                .then('H')
                .pause(100));
        seeds.add(Seed.of('s', "trellis netrom routes 1\nN0END vhf N0FAR 150 - END\nN0TWO vhf N0BBB 99 N0DIG \n")
                .upgrade());
        RecordRoute trace = new RecordRoute(1, List.of(new RecordRoute.Stop(Frames.FAR, 7, false)));
        for (Callsign to : List.of(Frames.NODE, Callsign.parse("N0END"))) {
            seeds.add(Seed.of('s', "trellis netrom routes 1\nN0END vhf N0BBB 150 - END\n")
                    .then('n', trace.toDatagram(Frames.FAR, to, 7).encode()));
        }
        seeds.add(Seed.of(
                        'n',
                        new Probe(1, 2, 3, 4, "FAR", "BPQ32002", true, 9000, 8)
                                .toDatagram(Frames.FAR)
                                .encode())
                .pause(10)
                .then('e')
                .then('n', Rip.encodeRif(List.of(new Rip(Callsign.parse("N0END"), 2, 100, "END"))))
                .pause(30)
                .upgrade()
                .then('n', Rip.encodeRif(List.of(Rip.withdrawal(Callsign.parse("N0END")))))
                .pause(400));
        return seeds;
    }

    private static void send(Trunk trunk, Bytes packet) throws Exception {
        trunk.send(packet);
        Frames.monitor(Frames.command(Bytes.of(0, Pid.NETROM).concat(packet)));
        if (Rip.isRif(packet)) {
            RoundTrip.of(packet, Rip::decodeRif, Rip::encodeRif);
        } else {
            Datagram.decode(packet);
        }
    }

    /** From N0FAR to the node, on the circuit that the node last named. The header is an opcode and two numbers. */
    private static Bytes transport(Trunk trunk, Bytes header, Bytes body) throws MalformedException {
        int circuit = 0x0101;
        for (Bytes packet : trunk.packets()) {
            int opcode = Rip.isRif(packet) ? 0 : packet.at(Datagram.HEADER_LENGTH - 1) & 0x0F;
            if (opcode == 1 || opcode == 2) {
                circuit = opcode == 1
                        ? Datagram.decode(packet).circuit()
                        : Datagram.decode(packet).sequence();
            }
        }
        int sequence = Datagram.pair(Script.at(header, 1), Script.at(header, 2));
        return new Datagram(Frames.FAR, Frames.NODE, 7, circuit, sequence, 0, Opcode.values()[0], Bytes.EMPTY)
                .encode()
                .slice(0, Datagram.HEADER_LENGTH - 1)
                .concat(Bytes.of(Script.at(header, 0)))
                .concat(body);
    }
}
