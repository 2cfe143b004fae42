package radio.trellis.benchmarks;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.frame.Fcs;
import radio.trellis.suite.harness.Equipment;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Unchecked;
import radio.trellis.suite.harness.Wait;

/** 500 DExtra gateways, each with its own address and socket, hear one talker through a reflector. */
final class LinkedGateways implements Equipment {
    private static final int GATEWAYS = 500;
    private static final int FRAMES = 1500;
    private static final long FRAME_NANOS = Duration.ofMillis(20).toNanos();
    private static final int VOICE_LENGTH = 27;
    private static final int VOICE_AT = 15;

    private final InetSocketAddress reflector =
            new InetSocketAddress(InetAddress.getLoopbackAddress(), Loopback.freePort());
    private final Selector selector = Unchecked.get(Selector::open);
    private final List<DatagramChannel> gateways = new ArrayList<>();
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(128);
    private final long[] sentAt = new long[FRAMES];
    /** By gateway and frame, in nanoseconds; 0 until it is heard. */
    private final long[][] delays = new long[GATEWAYS + 1][FRAMES];

    static void measure(TestBed bed, Results results) {
        LinkedGateways room = bed.add(new LinkedGateways());
        bed.node("[node]\ncall = N0NOD\n[dextra]\ncall = XRF999\nlisten = " + room.reflector.getPort() + "\n")
                .shell("dstar:links");
        results.table(List.of("transmission", "frames due", "lost", "median, ms", "99th percentile, ms", "worst, ms"));
        Unchecked.run(() -> {
            for (int gateway = 0; gateway <= GATEWAYS; gateway++) {
                room.link(gateway);
            }
            for (int id = 1; id <= 2; id++) {
                room.talk(id);
                Samples heard = new Samples(Stream.of(room.delays)
                        .flatMapToLong(Arrays::stream)
                        .filter(delay -> delay > 0)
                        .mapToObj(delay -> delay / 1e6)
                        .toList());
                results.row(List.of(
                        id == 1 ? "first after the start" : "second",
                        Integer.toString(GATEWAYS * FRAMES),
                        Integer.toString(GATEWAYS * FRAMES - heard.values().size()),
                        Results.format("%.1f", heard.median()),
                        Results.format("%.1f", heard.percentile(99)),
                        Results.format("%.1f", heard.percentile(100))));
            }
        });
    }

    @Override
    public void close() {
        gateways.forEach(gateway -> Unchecked.run(gateway::close));
        Unchecked.run(selector::close);
    }

    private void link(int gateway) throws IOException {
        InetAddress own =
                InetAddress.getByAddress(new byte[] {127, 1, (byte) (gateway / 250), (byte) (1 + gateway % 250)});
        DatagramChannel channel =
                DatagramChannel.open().bind(new InetSocketAddress(own, 0)).connect(reflector);
        gateways.add(channel);
        channel.socket().setSoTimeout((int) Wait.PATIENCE.toMillis());
        send(gateway, Bytes.latin1(call(gateway) + "BA\0"));
        DatagramPacket answer = new DatagramPacket(new byte[14], 14);
        channel.socket().receive(answer);
        if (answer.getData()[10] != 'A') {
            throw new IllegalStateException("gateway " + gateway + " was not linked");
        }
        channel.configureBlocking(false).register(selector, SelectionKey.OP_READ, gateway);
    }

    /** Gateway 0 talks in real time. Each frame holds its own index, and with each one gateway sends its keep-alive. */
    private void talk(int id) throws IOException {
        Stream.of(delays).forEach(row -> Arrays.fill(row, 0));
        Bytes stream = Bytes.of(0, 0, 0, 0x20, 0, 1, 2, 0, id);
        send(
                0,
                Bytes.join(List.of(
                        Bytes.latin1("DSVT\u0010"),
                        stream,
                        Bytes.of(0x80),
                        Fcs.append(Bytes.latin1("\0\0\0XRF999 AXRF999 GCQCQCQ  Q1ONE       ")))));
        long start = System.nanoTime();
        for (int frame = 0; frame < FRAMES; frame++) {
            // A radio's header lasts as long as four frames.
            listenUntil(start + (frame + 4) * FRAME_NANOS);
            Bytes voice = Bytes.join(List.of(
                    Bytes.latin1("DSVT "),
                    stream,
                    Bytes.of(frame % 21 + (frame == FRAMES - 1 ? 0x40 : 0)),
                    Bytes.of(frame >> 8, frame),
                    Bytes.copyOf(new byte[10])));
            sentAt[frame] = System.nanoTime();
            send(0, voice);
            send(1 + frame % GATEWAYS, Bytes.latin1(call(1 + frame % GATEWAYS) + "\0"));
        }
        listenUntil(System.nanoTime() + Duration.ofSeconds(1).toNanos());
    }

    private void listenUntil(long deadline) throws IOException {
        for (long left = deadline - System.nanoTime(); left > 0; left = deadline - System.nanoTime()) {
            selector.select(
                    key -> Unchecked.run(() -> read((Integer) key.attachment())), Math.max(1, left / 1_000_000));
        }
    }

    private void read(int gateway) throws IOException {
        if (gateways.get(gateway).read(buffer.clear()) == VOICE_LENGTH) {
            int frame = buffer.getShort(VOICE_AT);
            delays[gateway][frame] = System.nanoTime() - sentAt[frame];
        }
    }

    private void send(int gateway, Bytes datagram) throws IOException {
        gateways.get(gateway).write(datagram.toBuffer());
    }

    private static String call(int gateway) {
        return Results.format("Q%03dGW  ", gateway);
    }
}
