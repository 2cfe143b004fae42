package radio.trellis.agwpe.internal.server;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import radio.trellis.agwpe.internal.wire.AgwFrame;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.port.Channel;
import radio.trellis.api.port.Heard;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.Scope;
import radio.trellis.api.text.AirText;

/** Answers a client's questions about the server and its ports. Every one is answered, since programs wait. */
final class Queries {
    static final int HEARD_FRAMES = 20;

    /** The last release of the original, which programs compare against. */
    static final Bytes VERSION = AgwFrame.u32(2005).concat(AgwFrame.u32(127));

    private static final int CAPABILITIES_LENGTH = 12;
    private static final int SYSTEMTIME_LENGTH = 16;
    private static final int TRAFFIC_UNKNOWN = 0xFF;

    // A port does not know its TNC's own timing, so these are the defaults of KISS.
    private static final int TX_TAIL = 0;
    private static final int PERSISTENCE = 63;
    private static final int SLOT_TIME = 10;

    private static final Duration BURST = Duration.ofSeconds(15);
    private static final int FULL_FRAME = 273;
    private static final int LARGEST_WINDOW = 63;
    private static final DateTimeFormatter HEARD_TIME =
            DateTimeFormatter.ofPattern("EEE,ddMMMyyyy HH:mm:ss", Locale.US);

    private final Scope scope;
    private final ZoneId zone;
    private final Monitor monitor;
    private final List<Client> clients;

    Queries(Scope scope, ZoneId zone, Monitor monitor, List<Client> clients) {
        this.scope = scope;
        this.zone = zone;
        this.monitor = monitor;
        this.clients = clients;
    }

    /** {@code waiting} is how many of the asker's frames have yet to enter the port's queue. */
    List<AgwFrame> answer(AgwFrame query, int waiting) {
        Optional<Port> port = Stations.findPort(scope, query.port());
        if (query.kind() == 'H') {
            return heard(query.port(), port.map(Port::heard).orElse(List.of()));
        }
        Bytes answer = switch (query.kind()) {
            case 'R' -> VERSION;
            case 'G' -> portList();
            case 'g' -> port.map(this::capabilities).orElse(Bytes.copyOf(new byte[CAPABILITIES_LENGTH]));
            default -> AgwFrame.u32(port.map(Port::queued).orElse(0) + waiting);
        };
        return List.of(AgwFrame.of(query.port(), query.kind(), answer));
    }

    private Bytes portList() {
        List<Port> ports = scope.ports().all();
        StringBuilder text = new StringBuilder().append(ports.size()).append(';');
        for (Port port : ports) {
            String description = AirText.display((port.name() + " " + port.description()).strip());
            text.append("Port")
                    .append(port.number())
                    .append(' ')
                    .append(description.replace(';', ','))
                    .append(';');
        }
        return Bytes.utf8(text.append('\0').toString());
    }

    private Bytes capabilities(Port port) {
        Channel channel = port.channel();
        // 0 is 1200 bit/s, and each step doubles it. Programs know no code above 9600.
        int speed = channel.isWire()
                ? 3
                : Math.min(3, 31 - Integer.numberOfLeadingZeros(Math.max(1, channel.bitrate() / 1200)));
        // Programs keep this many frames outstanding, so it is what fills one transmission.
        long window = channel.isWire() ? LARGEST_WINDOW : BURST.toNanos() / channel.airtime(FULL_FRAME);
        long links = clients.stream()
                .flatMap(client -> client.links().all().stream())
                .filter(link -> link.key().port() == Stations.indexOf(port))
                .count();
        return Bytes.of(
                        speed,
                        TRAFFIC_UNKNOWN,
                        (int) (channel.txDelay().toMillis() / 10),
                        TX_TAIL,
                        PERSISTENCE,
                        SLOT_TIME,
                        (int) Math.max(2, Math.min(LARGEST_WINDOW, window)),
                        (int) Math.min(0xFF, links))
                .concat(AgwFrame.u32(monitor.recentBytes(port)));
    }

    private List<AgwFrame> heard(int port, List<Heard> stations) {
        List<AgwFrame> frames = new ArrayList<>();
        for (Heard station : stations.subList(0, Math.min(HEARD_FRAMES, stations.size()))) {
            ZonedDateTime first = timeOf(station.firstAt());
            ZonedDateTime last = timeOf(station.lastAt());
            Bytes text = Bytes.latin1(
                    station.call() + " " + HEARD_TIME.format(first) + "  " + HEARD_TIME.format(last) + "\0");
            frames.add(new AgwFrame(
                    port,
                    'H',
                    0,
                    station.call().toString(),
                    "",
                    text.concat(systemTime(first)).concat(systemTime(last))));
        }
        while (frames.size() < HEARD_FRAMES) {
            frames.add(AgwFrame.of(port, 'H', Bytes.copyOf(new byte[1 + 2 * SYSTEMTIME_LENGTH])));
        }
        return frames;
    }

    private ZonedDateTime timeOf(long nodeTime) {
        return scope.wallClock().minusNanos(scope.now() - nodeTime).atZone(zone);
    }

    /** The SYSTEMTIME of Windows, whose week starts with Sunday as 0. */
    private static Bytes systemTime(ZonedDateTime time) {
        ByteBuffer out = AgwFrame.littleEndian(SYSTEMTIME_LENGTH);
        IntStream.of(
                        time.getYear(),
                        time.getMonthValue(),
                        time.getDayOfWeek().getValue() % 7,
                        time.getDayOfMonth(),
                        time.getHour(),
                        time.getMinute(),
                        time.getSecond(),
                        0)
                .forEach(field -> out.putShort((short) field));
        return Bytes.drain(out.flip());
    }
}
