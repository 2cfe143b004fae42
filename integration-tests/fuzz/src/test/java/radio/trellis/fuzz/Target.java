package radio.trellis.fuzz;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import radio.trellis.api.common.Bytes;

/** Gives arbitrary bytes to some parsers. Whatever it throws is a finding. */
abstract class Target {
    private final Set<String> missed;

    /** @param milestones what the seeds must bring about, to show that input still gets past the front door */
    Target(String... milestones) {
        this.missed = new TreeSet<>(List.of(milestones));
    }

    /** Sets up the bench, and says what each kind of step does. */
    abstract void prepare(Bench bench, Script script) throws Exception;

    abstract List<Seed> seeds() throws Exception;

    /** Folders of source whose short strings are the keywords of a text format. */
    List<String> vocabulary() {
        return List.of();
    }

    /** The longest input worth trying. */
    int maxLength() {
        return 8192;
    }

    final void run(Bytes input) throws Throwable {
        LoggedFaults.forget();
        try (Bench bench = new Bench()) {
            Script script = new Script(bench);
            prepare(bench, script);
            script.play(input);
        } catch (AssertionError e) {
            throw LoggedFaults.first().orElse(e);
        }
        if (LoggedFaults.first().isPresent()) {
            throw LoggedFaults.first().get();
        }
    }

    final void reach(String milestone, boolean reached) {
        if (reached) {
            missed.remove(milestone);
        }
    }

    final Set<String> missed() {
        return missed;
    }
}
