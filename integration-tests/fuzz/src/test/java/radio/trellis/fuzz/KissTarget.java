package radio.trellis.fuzz;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.Address;
import radio.trellis.api.port.Channel;
import radio.trellis.api.port.Port;
import radio.trellis.kiss.internal.Checksum;
import radio.trellis.kiss.internal.KissServer;
import radio.trellis.kiss.internal.KissServerSettings;
import radio.trellis.kiss.internal.KissSettings;
import radio.trellis.kiss.internal.Startup;
import radio.trellis.kiss.internal.Tnc;

/** KISS from a TNC, with each checksum and ACKMODE, and from programs at the KISS server. */
final class KissTarget extends Target {
    private static final String TNC = "tcp:127.0.0.1:8001";
    private static final String SERVER = "127.0.0.1:8002";

    KissTarget() {
        super("received", "transmitted");
    }

    @Override
    void prepare(Bench bench, Script script) {
        Port port = bench.node().definePort("vhf", "N0NOD", Channel.halfDuplex(9600, Duration.ofMillis(100)));
        Peer tnc = Peer.answering(bench, bench.node(), TNC);
        AtomicReference<KissSettings> settings = new AtomicReference<>(settings(0));
        bench.start("tnc", scope -> new Tnc(scope, List.of(settings.get())));
        bench.start(
                "server", scope -> new KissServer(scope, KissServerSettings.defaults("vhf", Endpoint.parse(SERVER))));
        Peer program = Peer.dialling(bench, "tcp:" + SERVER);
        Peer other = Peer.dialling(bench, "tcp:" + SERVER);

        script.on('t', tnc::send)
                .on('T', packet -> tnc.send(framed(packet)))
                .on('S', packet -> tnc.send(framed(withCrc(packet))))
                .on('X', packet -> tnc.send(framed(withXor(packet))))
                .on('p', program::send)
                .on('P', packet -> program.send(framed(packet)))
                .on('O', packet -> other.send(framed(withCrc(packet))))
                .on(
                        'h',
                        which -> List.of(tnc, program, other)
                                .get(Script.at(which, 0) % 3)
                                .hangUp())
                .on('m', mode -> {
                    settings.set(settings(Script.at(mode, 0)));
                    bench.upgrade();
                })
                .afterEach(() -> {
                    reach("received", port.counters().framesReceived() > 0);
                    reach("transmitted", port.counters().framesSent() > 0);
                });
    }

    @Override
    int maxLength() {
        return 12_000;
    }

    @Override
    List<Seed> seeds() throws IOException {
        List<Seed> seeds = new ArrayList<>();
        List<Bytes> frames = Vectors.frames().get(0);
        for (int mode = 0; mode < 12; mode++) {
            Bytes frame = frames.get(mode);
            Bytes data = Bytes.of(0).concat(frame);
            seeds.add(Seed.of('m', Bytes.of(mode))
                    .then('t', "cmd:")
                    .pause(8)
                    .then('P', Bytes.of(0x0C, 0, 1).concat(frame))
                    .hex('P', "0120", "0c0001", "ff")
                    .then('O', Bytes.of(0x80).concat(frame))
                    .then('T', data)
                    .hex('T', "0c0001")
                    .then('S', Bytes.of(0x80).concat(frame))
                    .then('X', data)
                    .then('t', framed(data).slice(0, 9))
                    .upgrade()
                    .then('t', framed(data).slice(9))
                    .then('p', framed(data)));
        }
        seeds.add(Seed.of('T', "\0" + "x".repeat(4200)).then('P', "\0" + "x".repeat(4096)));
        return seeds;
    }

    private static KissSettings settings(int mode) {
        KissSettings usual = KissSettings.defaults("vhf", Address.parse(TNC));
        return new KissSettings(
                usual.port(),
                usual.address(),
                usual.channel(),
                (mode & 1) != 0,
                usual.buffer(),
                usual.access(),
                Checksum.values()[mode / 4 % Checksum.values().length],
                Startup.of((mode & 2) == 0 ? "kiss" : "tm-d700", List.of()));
    }

    private static Bytes framed(Bytes packet) {
        return Bytes.latin1(
                "\300" + packet.toLatin1().replace("\333", "\333\335").replace("\300", "\333\334") + "\300");
    }

    private static Bytes withCrc(Bytes packet) {
        int crc = 0;
        for (int i = 0; i < packet.length(); i++) {
            crc ^= packet.at(i);
            for (int bit = 0; bit < Byte.SIZE; bit++) {
                crc = (crc >> 1) ^ (0xA001 & -(crc & 1));
            }
        }
        return packet.concat(Bytes.of(crc, crc >> 8));
    }

    private static Bytes withXor(Bytes packet) {
        return packet.concat(Bytes.of(packet.toLatin1().chars().reduce(0, (sum, each) -> sum ^ each)));
    }
}
