package radio.trellis.fuzz;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.frame.Fcs;
import radio.trellis.api.service.Running;
import radio.trellis.api.socket.UdpSocket;
import radio.trellis.api.text.Table;
import radio.trellis.dstar.internal.gateway.Gateway;
import radio.trellis.dstar.internal.gateway.GatewaySettings;
import radio.trellis.dstar.internal.link.DExtra;
import radio.trellis.dstar.internal.link.DPlus;
import radio.trellis.dstar.internal.link.Dcs;
import radio.trellis.dstar.internal.link.LinkReflector;
import radio.trellis.dstar.internal.link.LinkServer;
import radio.trellis.dstar.internal.wire.Dsrp;
import radio.trellis.dstar.internal.wire.Dsvt;
import radio.trellis.dstar.internal.wire.Header;
import radio.trellis.dstar.internal.wire.SlowData;
import radio.trellis.dstar.internal.wire.Voice;

/** D-STAR datagrams at a gateway and at the three kinds of reflector, slow data, and the open network's lines. */
final class DstarTarget extends Target {
    private static final int REPEATER = 20011;
    private static final int GATEWAY = 20010;
    private static final int GATEWAY_LINKS = 30002;
    private static final int DEXTRA = 30001;
    private static final int DCS = 30051;
    private static final int DPLUS = 20001;
    private static final int HOST = 31001;
    private static final String FIELDS = "N0RPT  GN0RPT  BCQCQCQ  N0USR   ID51";

    DstarTarget() {
        super("heard", "linked", "member answered", "gateway registered");
    }

    static Endpoint local(int port) {
        return new Endpoint("127.0.0.1", port);
    }

    static GatewaySettings gateway(Optional<GatewaySettings.Membership> membership) {
        return new GatewaySettings(
                "N0RPT",
                local(GATEWAY),
                Map.of('B', new InetSocketAddress("127.0.0.1", REPEATER)),
                local(GATEWAY_LINKS),
                Map.of("XRF999", local(HOST)),
                Map.of(),
                address -> true,
                membership,
                Set.of(),
                true,
                Optional.of('B'));
    }

    @Override
    void prepare(Bench bench, Script script) {
        AtomicReference<GatewaySettings> settings = new AtomicReference<>(gateway(Optional.empty()));
        Supplier<Running<Gateway>> gateway = bench.start("gateway", scope -> new Gateway(scope, settings.get()));
        LinkServer.Rules rules = new LinkServer.Rules("XRF999", Set.of('A', 'B'), Set.of(), 10, address -> true);
        bench.start(
                "dextra",
                scope -> new LinkReflector(
                        scope,
                        rules,
                        Map.of(new DExtra(), local(DEXTRA), new Dcs(), local(DCS), new DPlus(), local(DPLUS))));
        UdpSocket repeater = bind(bench, REPEATER);
        UdpSocket host = bind(bench, HOST);
        UdpSocket other = bind(bench, HOST + 1);
        OpenNetworkBench open = new OpenNetworkBench(bench, this, membership -> {
            settings.set(gateway(Optional.of(membership)));
            bench.upgrade();
        });

        script.on('r', datagram -> send(repeater, GATEWAY, datagram))
                .on('g', datagram -> send(host, GATEWAY_LINKS, datagram))
                .on('x', datagram -> send(host, DEXTRA, datagram))
                .on('X', datagram -> send(other, DEXTRA, datagram))
                .on('c', datagram -> send(host, DCS, datagram))
                .on('p', datagram -> send(host, DPLUS, datagram))
                .on('h', fields -> send(repeater, GATEWAY, Dsrp.header(1, header(fields))))
                .on('H', fields -> send(host, GATEWAY_LINKS, Dsvt.DEXTRA.header(1, header(fields))))
                .on('s', serial -> talk(repeater, serial))
                .on(
                        'a',
                        report -> talk(
                                repeater,
                                Bytes.latin1(String.format(
                                        Locale.ROOT,
                                        "$$CRC%04X,%s\r",
                                        Fcs.of(report.concat(Bytes.of('\r'))),
                                        report.toLatin1()))))
                .on('m', open::fromMember)
                .on('f', open::fromFederatedReflector)
                .on('t', open::toGateway)
                .on('v', open::voiceFromMember)
                .on('V', datagram -> send(host, 40000, datagram))
                .on(
                        'l',
                        unused -> gateway.get().run(running -> {
                            Table heard = new Table("", "", "", "", "", "");
                            running.links(heard);
                            reach("linked", heard.toString().contains("XRF999"));
                        }));
    }

    @Override
    List<Seed> seeds() throws IOException {
        Map<String, Character> letters = Map.of(
                "gateway:20010",
                'r',
                "gateway:30002",
                'g',
                "gateway:30001",
                'g',
                "xlxd:30001",
                'x',
                "xlxd:30051",
                'c',
                "xlxd:20001",
                'p');
        List<Seed> seeds = new ArrayList<>();
        for (Path file : Vectors.files("bundles/network/dstar", ".txt")) {
            for (String to : new TreeSet<>(letters.keySet())) {
                List<Bytes> datagrams = Vectors.rows(file).stream()
                        .filter(row -> row.length > 3 && row[2].equals(to))
                        .map(row -> Bytes.hex(row[3]))
                        .limit(24)
                        .toList();
                seeds.addAll(Seed.runs(Seed::new, letters.get(to), datagrams, 12));
            }
        }
        seeds.add(Seed.of('h', FIELDS.replace("CQCQCQ  ", "XRF999AL"))
                .then('s')
                .pause(2)
                .then('g', "N0RPT   BAACK\0")
                .then('l')
                .then('h', FIELDS)
                .upgrade()
                .then('a', "N0USR>API51,DSTAR*:!4903.50N/07201.75W-")
                .then('H', FIELDS)
                .pause(100));
        seeds.add(Seed.of('h', FIELDS.replace("CQCQCQ  ", "       E"))
                .then('s', "[SOB]text[EOB]")
                .pause(5));
        seeds.add(Seed.of('X', "N0BBB   BA\0")
                .then('x', "N0FAR   BA\13")
                .then('x', Dsvt.DEXTRA.header(1, header(Bytes.latin1("XRF999 AN0FAR  BCQCQCQ  N0USR")))));
        seeds.add(
                Seed.of('m', "HEARD N0USR___ N0FAR__B\nQUERY 1 N0USR___\nQUERY 2 /N0FAR__B\nJOIN B A\nPING")
                        .then(
                                'f',
                                "QUERY 3 @127.0.0.1:1\nUPDATE 4 N0END___ N0END__B 127.0.0.1:2\nFOUND 2 N0END___ N0END__B 127.0.0.1:2\nWITHDRAW 5 N0END___"));
        seeds.add(Seed.of(
                        't',
                        "WELCOME 1 N0REF decentralised token\nREGISTERED 127.0.0.1:40000\nJOINED B A yes\nUPDATE 1 N0END___ N0END__B 127.0.0.1:2\nUNKNOWN 1 N0END___\nREAUTH")
                .then('h', FIELDS.replace("CQCQCQ", "N0END ")));
        for (String called : List.of("CQCQCQ  ", "/N0FAR B", "N0END   ")) {
            Bytes header = Dsvt.DEXTRA.header(1, header(Bytes.latin1("N0FAR  GN0FAR  B" + called + "N0USR")));
            seeds.add(Seed.of('m', "JOIN B A")
                    .then('v', header)
                    .then('v', Dsvt.DEXTRA.voice(1, Voice.end(1)))
                    .pause(2));
        }
        seeds.add(Seed.of('t', "WELCOME 1 N0REF decentralised token\nREGISTERED 127.0.0.1:40000")
                .then('V', Dsvt.DEXTRA.header(1, header(Bytes.latin1(FIELDS))))
                .pause(2));
        return seeds;
    }

    private UdpSocket bind(Bench bench, int port) {
        return bench.node()
                .scope()
                .bindUdp(
                        local(port),
                        (datagram, from) -> reach(
                                "heard", port == HOST && datagram.toLatin1().contains("N0USR")));
    }

    private static Header header(Bytes fields) {
        String text = fields.toLatin1() + " ".repeat(FIELDS.length());
        return Header.of(
                text.substring(0, 8),
                text.substring(8, 16),
                text.substring(16, 24),
                text.substring(24, 32),
                text.substring(32, 36));
    }

    private static void talk(UdpSocket repeater, Bytes serial) {
        for (Voice voice : SlowData.ofSerial(Script.first(serial, 400))) {
            send(repeater, GATEWAY, Dsrp.voice(1, voice));
        }
    }

    private static void send(UdpSocket socket, int port, Bytes datagram) {
        socket.send(datagram, new InetSocketAddress("127.0.0.1", port));
    }
}
