package radio.trellis.soak.script;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.time.Timer;

/** Keeps one traffic going, and judges its failures. Any thread may ask it things. */
public final class Runner implements Service {
    /** A step that trouble has held up is not worth the whole wait. */
    private static final int HASTE = 8;

    /**
     * @param plugins those that it keeps busy
     * @param excuses what may cut a round short
     */
    public record Plan(String name, Traffic traffic, Set<String> plugins, Set<Trouble> excuses) {}

    private final Scope scope;
    private final Plan plan;
    private final Predicate<Trouble> isOn;
    private final Script script;
    private final Timer next;
    private final Timer watch;
    private final List<String> faults = new CopyOnWriteArrayList<>();
    private final AtomicLong rounds = new AtomicLong();
    private final AtomicLong cutShort = new AtomicLong();
    private final AtomicLong lastTrouble = new AtomicLong(-1);
    private volatile Set<String> owed = Set.of();
    private volatile String lastFailure = "none";
    private volatile boolean hurried;
    private volatile boolean stopping;
    private volatile boolean inRound;
    private boolean open;
    private long began;
    private long lastGoodBegan;

    public Runner(Scope scope, Plan plan, Pace pace, Predicate<Trouble> isOn) {
        this.scope = scope;
        this.plan = plan;
        this.isOn = isOn;
        this.script = new Script(scope, pace, this::failed);
        this.next = scope.timer(this::begin);
        this.watch = scope.timer(this::watch);
        next.start(Duration.ZERO);
    }

    public Plan plan() {
        return plan;
    }

    public long rounds() {
        return rounds.get();
    }

    public long cutShort() {
        return cutShort.get();
    }

    public long bytes() {
        return script.bytes();
    }

    /** Damage, and failures that nothing excuses. */
    public List<String> faults() {
        return List.copyOf(faults);
    }

    public String lastFailure() {
        return lastFailure;
    }

    public Set<String> owed() {
        return owed;
    }

    /** While hurried, it makes no pause between rounds. */
    public void hurry(boolean on) {
        hurried = on;
        if (on) {
            nudge();
        }
    }

    /** Begins the next round now. */
    public void nudge() {
        scope.execute(this::begin);
    }

    public void troubleEnded(Trouble trouble) {
        if (plan.excuses().contains(trouble)) {
            lastTrouble.set(scope.now());
        }
    }

    /** Begins no further round, and leaves its connections open. */
    public void rest() {
        stopping = true;
    }

    public void resume() {
        stopping = false;
        nudge();
    }

    public boolean isInRound() {
        return inRound;
    }

    private void begin() {
        if (inRound || stopping) {
            return;
        }
        inRound = true;
        began = scope.now();
        if (!open) {
            script.then(() -> plan.traffic().open(script));
        }
        script.then(() -> plan.traffic().round(script));
        script.then(this::succeeded);
        watch.start(script.pace().patience().dividedBy(HASTE));
        script.start();
    }

    private void watch() {
        Duration brief = script.pace().patience().dividedBy(HASTE);
        watch.start(brief.dividedBy(2));
        script.giveUpAfter(isExcused() ? brief : script.pace().patience());
    }

    private void succeeded() {
        open = true;
        lastGoodBegan = began;
        end();
        rounds.incrementAndGet();
    }

    private void failed(Throwable cause) {
        lastFailure = String.valueOf(cause instanceof AssertionError ? cause.getMessage() : cause);
        if (cause instanceof Damage || !isExcused()) {
            faults.add("%s, in round %d at %s: %s"
                    .formatted(
                            plan.name(),
                            rounds() + 1,
                            Duration.ofSeconds(scope.now() / 1_000_000_000)
                                    .toString()
                                    .substring(2),
                            lastFailure));
        }
        script.abandon();
        open = false;
        end();
        cutShort.incrementAndGet();
    }

    /** Until a whole round has worked since, the traffic may still meet what the trouble left broken. */
    private boolean isExcused() {
        return rounds() == 0
                || lastTrouble.get() >= lastGoodBegan
                || plan.excuses().stream().anyMatch(isOn);
    }

    private void end() {
        owed = Set.copyOf(plan.traffic().owed());
        watch.cancel();
        Pace pace = script.pace();
        long pause = (long) (pace.pause().toNanos() * scope.random().nextDouble(0.5, 1.5));
        boolean soon = hurried || rounds() == 0;
        next.start(
                soon && open
                        ? pace.poll().dividedBy(20)
                        : soon ? pace.poll().multipliedBy(4) : Duration.ofNanos(pause));
        inRound = false;
    }
}
