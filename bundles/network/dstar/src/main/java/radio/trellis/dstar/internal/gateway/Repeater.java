package radio.trellis.dstar.internal.gateway;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.socket.UdpSocket;
import radio.trellis.api.time.Timer;
import radio.trellis.dstar.internal.stream.Floor;
import radio.trellis.dstar.internal.stream.Sink;
import radio.trellis.dstar.internal.wire.Calls;
import radio.trellis.dstar.internal.wire.Dsrp;
import radio.trellis.dstar.internal.wire.Header;
import radio.trellis.dstar.internal.wire.SlowData;
import radio.trellis.dstar.internal.wire.Voice;

/** One module of the site: what it is sending, what waits to be sent, and what it is linked to. */
final class Repeater {
    private static final Duration FRAME = Duration.ofMillis(20);
    private static final Duration PAUSE = Duration.ofSeconds(2);
    private static final int MAX_WAITING = 16;

    private record Playback(int id, Header header, Deque<Voice> frames) {}

    final char module;
    final String call;
    final InetSocketAddress address;
    final Floor floor;

    private final Scope scope;
    private final UdpSocket socket;
    private final Timer player;
    private final Deque<Playback> waiting = new ArrayDeque<>();
    private @Nullable Sink playing;
    private long due;
    private String status = "Not linked";
    private Bytes statusDatagram = Dsrp.status(status, Dsrp.NOT_LINKED, "");

    Repeater(Scope scope, UdpSocket socket, String call, InetSocketAddress address) {
        this.scope = scope;
        this.socket = socket;
        this.call = call;
        this.module = Calls.module(call);
        this.address = address;
        this.floor = new Floor(scope);
        this.player = scope.timer(this::playNext);
    }

    Sink transmit(int id, Header header) {
        return transmit(id, header, () -> Sink.NONE);
    }

    /** {@code others} hear the transmission for just as long as the repeater sends it. */
    Sink transmit(int id, Header header, Supplier<Sink> others) {
        return floor.request(() -> Sink.sending(
                        Dsrp.header(id, header.towards(call)),
                        voice -> Dsrp.voice(id, voice),
                        bytes -> socket.send(bytes, address))
                .and(others.get()));
    }

    /** Sends a transmission of the gateway's own, once the repeater is free. */
    void play(String suffix, List<Voice> frames) {
        if (waiting.size() >= MAX_WAITING) {
            scope.counter("own transmissions dropped").increment();
            return;
        }
        waiting.add(new Playback(scope.random().nextInt(1, 0x10000), own(suffix), new ArrayDeque<>(frames)));
        if (!player.isRunning()) {
            player.start(PAUSE);
        }
    }

    void announce() {
        sendStatus();
        play("INFO", SlowData.ofText(status));
    }

    void show(String text, int state, String reflector) {
        status = text;
        statusDatagram = Dsrp.status(text, state, reflector);
        sendStatus();
    }

    void showLink(String reflector, boolean linked) {
        show((linked ? "Linked to " : "Linking to ") + reflector, linked ? Dsrp.LINKED : Dsrp.LINKING, reflector);
    }

    void showUnlinked(String text) {
        show(text, Dsrp.NOT_LINKED, "");
    }

    void sendStatus() {
        socket.send(statusDatagram, address);
    }

    State save() {
        return State.part()
                .put("status", status)
                .put("datagram", statusDatagram)
                .put("player", player)
                .put(
                        "waiting",
                        waiting,
                        playback -> State.part()
                                .put("id", playback.id())
                                .put("suffix", playback.header().suffix())
                                .put(
                                        "frames",
                                        playback.frames(),
                                        voice -> State.part()
                                                .put("number", voice.number())
                                                .put("last", voice.last())
                                                .put("data", voice.data())));
    }

    void restore(State saved) {
        status = saved.getString("status");
        statusDatagram = saved.getBytes("datagram");
        saved.restore("player", player);
        for (State playback : saved.getList("waiting")) {
            waiting.add(new Playback(
                    playback.getInt("id"),
                    own(playback.getString("suffix")),
                    playback.getList("frames").stream()
                            .map(voice ->
                                    new Voice(voice.getInt("number"), voice.getBoolean("last"), voice.getBytes("data")))
                            .collect(Collectors.toCollection(ArrayDeque::new))));
        }
    }

    private Header own(String suffix) {
        return Header.of(call, call, Calls.CQ, Calls.field(call, Calls.NO_MODULE), suffix);
    }

    private void playNext() {
        Playback playback = waiting.element();
        if (playing == null && !floor.isFree()) {
            player.start(PAUSE);
            return;
        }
        if (playing == null) {
            playing = transmit(playback.id(), playback.header());
            due = scope.now();
        }
        playing.frame(playback.frames().remove());
        if (!playback.frames().isEmpty()) {
            due += FRAME.toNanos();
            player.startAt(due);
            return;
        }
        playing = null;
        waiting.remove();
        if (!waiting.isEmpty()) {
            player.start(PAUSE);
        }
    }
}
