package radio.trellis.soak.traffic;

import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import radio.trellis.soak.script.Damage;
import radio.trellis.soak.script.Script;
import radio.trellis.soak.script.Traffic;

/** A letter is handed to one node and collected from the other. None may be lost or come twice. */
abstract class Post implements Traffic {
    /** Contents by subject. A letter whose acknowledgement was lost may arrive, but need not. */
    private final Map<String, String> sent = new HashMap<>();

    private final Set<String> owed = new TreeSet<>();

    /** What the next letter carries: by default, an attachment of any bytes. */
    String compose(Script script) {
        return script.noise(100, 1500);
    }

    /** Adds steps that end once the node has acknowledged the letter. */
    abstract void submit(Script script, String subject, String content);

    /** Adds steps that pass each letter in the mailbox to {@link #check}, delete it, and call {@link #forget}. */
    abstract void emptyMailbox(Script script);

    final void check(Script script, String subject, String content) {
        String original = sent.get(subject);
        if (original == null) {
            throw new Damage("the letter '" + subject + "' came twice, or was never sent");
        }
        script.same("a letter", original, content);
        owed.remove(subject);
    }

    final void forget(String subject) {
        if (sent.remove(subject) == null) {
            throw new Damage("the letter '" + subject + "' came twice");
        }
    }

    @Override
    public final Set<String> owed() {
        return owed;
    }

    @Override
    public final void round(Script script) {
        String subject = "L" + script.word(16);
        String content = compose(script);
        // What is overdue comes first, so that a lost letter stops the traffic and cannot be overlooked.
        collectOwed(script);
        script.then(() -> {
            sent.put(subject, content);
            submit(script, subject, content);
        });
        script.then(() -> owed.add(subject));
        collectOwed(script);
    }

    private void collectOwed(Script script) {
        script.then(() -> collect(script, script.scope().now(), script.pace().poll()));
    }

    private void collect(Script script, long since, Duration wait) {
        if (owed.isEmpty()) {
            return;
        }
        Duration patience = script.pace().patience();
        if (script.scope().now() - since > patience.toNanos()) {
            throw new AssertionError("acknowledged mail has not arrived: " + owed);
        }
        script.pause(wait);
        script.then(() -> emptyMailbox(script));
        script.then(
                () -> collect(script, since, Collections.min(List.of(wait.multipliedBy(2), patience.dividedBy(32)))));
    }
}
