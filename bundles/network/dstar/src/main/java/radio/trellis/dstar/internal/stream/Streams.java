package radio.trellis.dstar.internal.stream;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.service.Counter;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Timer;
import radio.trellis.dstar.internal.wire.Addresses;
import radio.trellis.dstar.internal.wire.Header;
import radio.trellis.dstar.internal.wire.Piece;
import radio.trellis.dstar.internal.wire.Voice;

/** The transmissions arriving on one socket. Drops late and repeated frames, and ends a stream that falls silent. */
public final class Streams {
    /** The counter of datagrams from a source that is neither linked nor vouched for. */
    public static final String STRANGERS = "datagrams from strangers";

    private static final Duration SILENCE = Duration.ofSeconds(2);
    private static final Duration LONGEST = Duration.ofMinutes(10);
    /** After half a cycle of nothing, a number no longer tells late from early. */
    private static final Duration HALF_CYCLE = Duration.ofMillis(200);

    private static final int MAX_STREAMS = 1024;
    private static final int MAX_FROM_ONE_SOURCE = 64;

    /** Decides where a transmission goes. A successor is asked again, and sends on under the same id. */
    @FunctionalInterface
    public interface Router {
        Sink open(InetSocketAddress source, int id, Header header);
    }

    private record Key(InetSocketAddress source, int id) {}

    private final Scope scope;
    private final Router router;
    private final Counter late;
    private final Counter frames;
    private final Map<Key, Arrival> arrivals = new LinkedHashMap<>();
    private final Map<InetSocketAddress, Integer> perSource = new HashMap<>();

    public Streams(Scope scope, Router router) {
        this.scope = scope;
        this.router = router;
        this.late = scope.counter("late or repeated frames");
        this.frames = scope.counter("frames received");
    }

    public boolean has(InetSocketAddress source, int id) {
        return arrivals.containsKey(new Key(source, id));
    }

    public void accept(InetSocketAddress source, Piece piece) {
        Key key = new Key(source, piece.id());
        Arrival arrival = arrivals.get(key);
        Header header = piece.header();
        // The next talker behind one gateway may have the id that the last one had.
        if (header != null
                && arrival != null
                && arrival.ended
                && !header.myCall().equals(arrival.header.myCall())) {
            arrival.forget();
            arrival = null;
        }
        if (header != null && arrival == null) {
            arrival = open(key, header);
        }
        Voice voice = piece.voice();
        if (voice != null && arrival != null) {
            arrival.frame(voice);
        } else if (voice != null) {
            scope.counter("frames with no header").increment();
        }
    }

    public State save() {
        return State.part()
                .put(
                        "streams",
                        arrivals.values().stream()
                                .filter(arrival -> !arrival.ended)
                                .toList(),
                        arrival -> State.part()
                                .put("source", Addresses.format(arrival.key.source()))
                                .put("id", arrival.key.id())
                                .put("header", arrival.header.fields())
                                .put("number", arrival.number)
                                .put("began", arrival.began));
    }

    public void restore(State saved) {
        for (State state : saved.getList("streams")) {
            try {
                Key key = new Key(Addresses.parse(state.getString("source")), state.getInt("id"));
                Arrival arrival = open(key, Header.decode(state.getBytes("header"), 0));
                if (arrival != null) {
                    arrival.number = state.getInt("number");
                    arrival.began = state.getLong("began");
                }
            } catch (MalformedException e) {
                throw new IllegalStateException("a saved header is damaged", e);
            }
        }
    }

    private @Nullable Arrival open(Key key, Header header) {
        if (arrivals.size() >= MAX_STREAMS || perSource.getOrDefault(key.source(), 0) >= MAX_FROM_ONE_SOURCE) {
            scope.badInput("too many transmissions at once");
            return null;
        }
        Arrival arrival = new Arrival(key, header);
        arrivals.put(key, arrival);
        perSource.merge(key.source(), 1, Integer::sum);
        arrival.sink = router.open(key.source(), key.id(), header);

        return arrival;
    }

    private final class Arrival {
        final Key key;
        final Header header;
        final Timer silence;
        long began = scope.now();
        Sink sink = Sink.NONE;
        long heardAt = began;
        int number = -1;
        boolean ended;

        Arrival(Key key, Header header) {
            this.key = key;
            this.header = header;
            this.silence = scope.after(SILENCE, this::forget);
        }

        void frame(Voice voice) {
            long now = scope.now();
            int step = Math.floorMod(voice.number() - number, Voice.CYCLE);
            boolean inOrder =
                    number < 0 || (step > 0 && step <= Voice.CYCLE / 2) || now - heardAt > HALF_CYCLE.toNanos();
            if (ended || !(inOrder || voice.last())) {
                late.increment();
                return;
            }
            frames.increment();
            number = voice.number();
            heardAt = now;
            ended = voice.last();
            silence.start(SILENCE);
            if (now - began > LONGEST.toNanos()) {
                sink.frame(Voice.end(number));
                sink = Sink.NONE;
            }
            sink.frame(voice);
        }

        private void forget() {
            silence.cancel();
            arrivals.remove(key);
            perSource.computeIfPresent(key.source(), (unused, count) -> count == 1 ? null : count - 1);
            if (!ended) {
                sink.frame(Voice.end(number + 1));
            }
        }
    }
}
