package radio.trellis.prompt.internal;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;
import radio.trellis.api.prompt.PromptSession;
import radio.trellis.api.terminal.Bridge;

/**
 * A session as one run of a command sees it from another thread. The session reads no more lines until the errand is
 * finished. If the prompt is replaced meanwhile, answers still reach the station.
 */
final class Errand implements PromptSession {
    /** What to do on the prompt's thread, and what to tell the station if the prompt stops first. */
    private record Step(Runnable action, List<String> instead) {}

    private static final List<String> REPEAT = List.of("Sorry, the prompt was reloaded - repeat that command");

    private final Prompt prompt;
    private final Session session;
    private final int level;
    private final Queue<Step> steps = new ArrayDeque<>(2);
    private volatile boolean over;

    Errand(Prompt prompt, Session session) {
        this.prompt = prompt;
        this.session = session;
        this.level = session.level();
    }

    @Override
    public Callsign caller() {
        return session.caller();
    }

    @Override
    public Address peer() {
        return session.connection().peer();
    }

    @Override
    public int level() {
        return level;
    }

    @Override
    public void reply(List<String> lines) {
        List<String> copy = List.copyOf(lines);
        post(() -> session.reply(copy), copy);
    }

    @Override
    public void connect(Address address, boolean stay) {
        post(() -> session.call(prompt.routing().routeTo(session, address), stay), REPEAT);
    }

    @Override
    public void execute(String line) {
        post(() -> session.executeNext(line), REPEAT);
    }

    void finish() {
        post(() -> session.endErrand(this), List.of());
    }

    /** Whether the session has stopped waiting. */
    boolean isOver() {
        return over;
    }

    void giveUp() {
        over = true;
    }

    /** On the prompt's thread, as it stops: answers for the steps that it will now never take. */
    synchronized void salvage() {
        while (!steps.isEmpty()) {
            session.reply(steps.remove().instead());
        }
    }

    private synchronized void post(Runnable action, List<String> instead) {
        if (prompt.isRetired()) {
            Bridge.send(session.connection(), prompt.format(instead));
        } else {
            steps.add(new Step(action, instead));
            prompt.scope().execute(this::takeStep);
        }
    }

    private void takeStep() {
        Step step;
        synchronized (this) {
            step = steps.poll();
        }
        if (step != null) {
            step.action().run();
            session.proceed();
        }
    }
}
