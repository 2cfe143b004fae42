package radio.trellis.fuzz;

import static org.junit.jupiter.api.Assertions.assertFalse;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.Fcs;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.Tnc2;
import radio.trellis.api.port.Channel;
import radio.trellis.api.position.Fix;
import radio.trellis.api.socket.UdpSocket;
import radio.trellis.aprs.internal.digipeat.AprsDigipeater;
import radio.trellis.aprs.internal.digipeat.AprsSettings;
import radio.trellis.aprs.internal.igate.Igate;
import radio.trellis.aprs.internal.igate.IgateSettings;
import radio.trellis.aprs.internal.packet.PositionService;
import radio.trellis.axudp.internal.AxudpSettings;
import radio.trellis.axudp.internal.PeerAddress;
import radio.trellis.axudp.internal.Tunnel;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.ScriptedStation;

/** APRS from the air and from APRS-IS, through the digipeater, the IGate and the decoder; and AXUDP datagrams. */
final class AprsTarget extends Target {
    private static final Endpoint SERVER = Endpoint.parse("127.0.0.1:14580");
    private static final Endpoint TUNNEL = Endpoint.parse("127.0.0.1:10093");
    private static final String PEER = "127.0.0.1:10094";

    AprsTarget() {
        super("gated", "transmitted", "tunnelled");
    }

    @Override
    void prepare(Bench bench, Script script) {
        RadioChannel channel = bench.port("vhf", 9600);
        ScriptedStation air = channel.station();
        channel.observe(sent -> reach(
                "transmitted",
                !sent.sender().equals(air.radio())
                        && sent.frame().uiInformation().toLatin1().startsWith("}")));
        Peer server = Peer.answering(bench, bench.node(), "tcp:" + SERVER);
        bench.start("aprs", scope -> new AprsDigipeater(scope, AprsSettings.defaults()));
        bench.start(
                "igate",
                scope -> new Igate(
                        scope, IgateSettings.defaults(SERVER, Frames.NODE).transmitting(List.of("vhf"), List.of())));
        server.send("# server\r\n");
        Lazy<Consumer<Bytes>> tunnel = new Lazy<>(() -> startTunnel(bench));

        script.on('a', line -> {
                    Frame frame = RoundTrip.of(line, Tnc2::parse, Tnc2::format);
                    Frames.monitor(frame);
                    air.send(frame);
                    readPosition(frame);
                })
                .on('f', air::send)
                .on('i', line -> server.send(line.concat(Bytes.latin1("\r\n"))))
                .on('s', server::send)
                .on('x', datagram -> tunnel.get().accept(datagram))
                .on('X', frame -> tunnel.get().accept(Fcs.append(frame)))
                .afterEach(() -> {
                    String gated = server.drain().toLatin1();
                    reach("gated", gated.contains(",qA"));
                    assertFalse(gated.replace("\r\n", "").matches("(?s).*[\r\n].*"), "a packet became two lines");
                });
    }

    @Override
    List<String> vocabulary() {
        return List.of("bundles/link/aprs/src/main");
    }

    @Override
    List<Seed> seeds() throws Exception {
        List<Seed> seeds = new ArrayList<>();
        for (Path file : Vectors.files("bundles/link/aprs", ".tsv")) {
            List<Bytes> lines = Vectors.rows(file).stream()
                    .map(row -> Bytes.latin1(row[row[0].contains(">") ? 0 : 1]))
                    .toList();
            seeds.addAll(Seed.runs(Seed::new, 'a', lines, 3));
        }
        for (String information : List.of(
                "@092345z4903.50N/07201.75W>088/036/A=001234",
                "=/5L!!<*e7>7P[",
                "`(_fn\"Oj/]Text",
                ";LEADER   *092345z4903.50N/07201.75W>",
                ")AID #2!4903.50N/07201.75WA",
                "_10090556c220s004g005t077",
                "T#005,199,000,255,073,123,01101001",
                "!49  .  N/072  .  W-",
                "?IGATE?")) {
            seeds.add(Seed.of('a', "N0SRC>S32U6T,WIDE2-2:" + information));
        }
        seeds.add(Seed.of('a', "N0SRC>APRS:>here")
                .then('s', "# logresp N0NOD verified\r\n")
                .upgrade()
                .then('i', "N0END>APRS,TCPIP*,qAC,T2X::N0SRC    :Hello{1")
                .then('i', "N0END>APRS,TCPIP*:!4903.50N/07201.75W-")
                .pause(200));
        Bytes frame = Tnc2.parse(Bytes.latin1("N0FAR>APRS,WIDE2-1:>far")).encode();
        seeds.add(Seed.of('X', frame)
                .then('x', Fcs.append(frame))
                .then('x', "Keepalive")
                .then('f', frame)
                .upgrade());
        return seeds;
    }

    private Consumer<Bytes> startTunnel(Bench bench) {
        bench.node().definePort("inet", "N0NOD-2", Channel.WIRE);
        AxudpSettings settings = AxudpSettings.defaults("inet", TUNNEL, List.of(PeerAddress.parse("N0FAR@" + PEER)));
        bench.start("axudp", scope -> new Tunnel(scope, List.of(settings)));
        UdpSocket socket =
                bench.node().scope().bindUdp(Endpoint.parse(PEER), (datagram, from) -> reach("tunnelled", true));
        return datagram -> socket.send(datagram, new InetSocketAddress(TUNNEL.host(), TUNNEL.port()));
    }

    private static void readPosition(Frame frame) throws MalformedException {
        PositionService positions = new PositionService();
        positions
                .read(frame.source().toString(), frame.destination().toString(), frame.uiInformation())
                .ifPresent(fix -> RoundTrip.same(true, positions.write(fix), written -> {
                    Fix again = positions.read("N0SRC", "APRS", written).orElseThrow();
                    return Math.abs(again.latitude() - fix.latitude()) + Math.abs(again.longitude() - fix.longitude())
                            < 0.001;
                }));
    }
}
