package radio.trellis.runtime.demo;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;

/**
 * A radio channel on loopback: a KISS TNC for each node that connects. One frame is on the air at a time, for as long as
 * it would really take, and then every other node hears it.
 */
final class SimulatedChannel implements Closeable {
    private static final int FRAME_END = 0xC0;
    private static final int DATA = 0x00;
    private static final int MAX_FRAME = 8192;
    private static final int MAX_WAITING = 256;

    private record Transmission(Socket sender, ByteArrayOutputStream kiss) {}

    private final int bitrate;
    private final Duration txDelay;
    private final ServerSocket listener = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
    private final List<Socket> stations = new CopyOnWriteArrayList<>();
    private final BlockingQueue<Transmission> waiting = new LinkedBlockingQueue<>(MAX_WAITING);
    private final Semaphore joined = new Semaphore(0);
    private final Background threads = new Background("channel");

    SimulatedChannel(int bitrate, Duration txDelay) throws IOException {
        this.bitrate = bitrate;
        this.txDelay = txDelay;
        threads.start(this::acceptStations);
    }

    /** Holds frames back until so many stations have joined, so that none misses another's first broadcast. */
    void openFor(int count) {
        threads.start(() -> {
            joined.acquire(count);
            carryFrames();
        });
    }

    /** What a {@code kiss-tcp} port's address should be. */
    String address() {
        String host = listener.getInetAddress().getHostAddress();
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + listener.getLocalPort();
    }

    @Override
    public void close() throws IOException {
        threads.close();
        listener.close();
        for (Socket station : stations) {
            station.close();
        }
    }

    private void acceptStations() throws IOException {
        while (true) {
            Socket station = listener.accept();
            station.setTcpNoDelay(true);
            stations.add(station);
            joined.release();
            threads.start(() -> listenTo(station));
        }
    }

    /** Frames stay in their KISS escapes, since they leave as they came. */
    private void listenTo(Socket station) throws IOException, InterruptedException {
        try (station) {
            InputStream in = new BufferedInputStream(station.getInputStream());
            ByteArrayOutputStream frame = new ByteArrayOutputStream();
            for (int octet = in.read(); octet >= 0 && frame.size() < MAX_FRAME; octet = in.read()) {
                frame.write(octet);
                if (octet == FRAME_END) {
                    if (frame.size() > 2 && frame.toByteArray()[1] == DATA) {
                        waiting.put(new Transmission(station, frame));
                    }
                    frame = new ByteArrayOutputStream();
                    frame.write(FRAME_END);
                }
            }
        } finally {
            stations.remove(station);
        }
    }

    private void carryFrames() throws InterruptedException {
        Socket keyed = null;
        while (true) {
            Transmission next = waiting.take();
            // KISS's three bytes around a frame stand in for the check sequence and a flag.
            Duration airtime =
                    Duration.ofSeconds((long) next.kiss().size() * Byte.SIZE).dividedBy(bitrate);
            Background.pause(next.sender().equals(keyed) ? airtime : airtime.plus(txDelay));
            keyed = waiting.isEmpty() ? null : next.sender();
            stations.stream()
                    .filter(station -> !station.equals(next.sender()))
                    .forEach(station -> deliver(next, station));
        }
    }

    private void deliver(Transmission transmission, Socket station) {
        try {
            transmission.kiss().writeTo(station.getOutputStream());
        } catch (IOException gone) {
            stations.remove(station);
        }
    }
}
