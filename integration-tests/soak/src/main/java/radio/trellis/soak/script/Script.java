package radio.trellis.soak.script;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Registration;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.Scope;
import radio.trellis.api.time.Timer;

/**
 * Steps that run one after another without blocking, and so on virtual time as on real. A step may add steps, which
 * come straight after it. A step fails by throwing.
 */
public final class Script {
    private record Step(Supplier<String> awaited, BooleanSupplier done, boolean polled) {}

    private final Scope scope;
    private final Pace pace;
    private final Consumer<Throwable> failed;
    private final Deque<Step> steps = new ArrayDeque<>();
    private final Deque<Step> added = new ArrayDeque<>();
    private final List<Registration> held = new ArrayList<>();
    private final AtomicLong bytes = new AtomicLong();
    private final Timer poller;
    private long lastProgress;

    Script(Scope scope, Pace pace, Consumer<Throwable> failed) {
        this.scope = scope;
        this.pace = pace;
        this.failed = failed;
        this.poller = scope.timer(this::advance);
    }

    public Scope scope() {
        return scope;
    }

    public void then(Runnable action) {
        await(() -> "nothing", () -> {
            action.run();
            return true;
        });
    }

    /** Waits for a condition, which is tried after each {@link #wake}. */
    public void await(Supplier<String> what, BooleanSupplier condition) {
        added.add(new Step(what, condition, false));
    }

    /** Waits for a condition that gives no sign. */
    public void poll(String what, BooleanSupplier condition) {
        added.add(new Step(() -> what, condition, true));
    }

    public void pause(Duration time) {
        then(() -> {
            AtomicBoolean over = new AtomicBoolean();
            scope.after(time, () -> {
                over.set(true);
                advance();
            });
            await(() -> "a pause", over::get);
        });
    }

    public Pace pace() {
        return pace;
    }

    /** Connects at once. */
    public Line dial(Address address) {
        return line(handler -> scope.switchboard().dial(address, handler));
    }

    public Line spawn(List<String> command) {
        return line(handler -> scope.switchboard().spawn(command, Map.of(), handler));
    }

    /** Closes something when the script fails or is stopped. */
    public void hold(Registration resource) {
        held.add(resource);
    }

    public void release(Registration resource) {
        held.remove(resource);
        resource.close();
    }

    /** Random bytes, as text. */
    public String noise(int least, int most) {
        byte[] noise = new byte[scope.random().nextInt(least, most + 1)];
        scope.random().nextBytes(noise);
        return Bytes.copyOf(noise).toLatin1();
    }

    /** Random hexadecimal digits, for what carries only text. */
    public String word(int length) {
        return HexFormat.of().formatHex(noise(length / 2, length / 2).getBytes(StandardCharsets.ISO_8859_1));
    }

    /** Compares what arrived with what was sent. */
    public void same(String what, String sent, String arrived) {
        Damage.check(what, sent, arrived);
        carried(sent.length());
    }

    /** From any thread. */
    public void wake() {
        scope.execute(this::advance);
    }

    /** Counts bytes that were found to be right. */
    public void carried(int length) {
        bytes.addAndGet(length);
    }

    long bytes() {
        return bytes.get();
    }

    void start() {
        lastProgress = scope.now();
        advance();
    }

    /** Fails the script if it has been waiting for too long. */
    void giveUpAfter(Duration patience) {
        if (!steps.isEmpty() && scope.now() - lastProgress > patience.toNanos()) {
            failed.accept(new AssertionError(
                    "waited in vain for " + steps.element().awaited().get()));
        }
    }

    void abandon() {
        steps.clear();
        added.clear();
        List.copyOf(held).forEach(this::release);
    }

    private void advance() {
        try {
            while (true) {
                while (!added.isEmpty()) {
                    steps.push(added.removeLast());
                }
                Step step = steps.peek();
                if (step == null) {
                    return;
                }
                if (!step.done().getAsBoolean()) {
                    if (step.polled()) {
                        poller.start(pace.poll());
                    }
                    return;
                }
                steps.poll();
                lastProgress = scope.now();
            }
        } catch (AssertionError | RuntimeException e) {
            failed.accept(e);
        }
    }

    private Line line(Function<ConnectionHandler, Connection> connect) {
        Connection connection = connect.apply(message -> {});
        Line line = new Line(this, text -> connection.send(Message.stream(Bytes.latin1(text))));
        Registration hangUp = connection::close;
        hold(hangUp);
        connection.handleWith(new ConnectionHandler() {
            @Override
            public void received(Message message) {
                line.arrived(message.bytes().toLatin1());
            }

            @Override
            public void closed(CloseReason reason) {
                release(hangUp);
                line.ended(reason.toString());
            }
        });
        return line;
    }
}
