package radio.trellis.api.service;

import org.osgi.annotation.versioning.ConsumerType;

/** What a plugin runs. All its callbacks come one at a time, so it needs no locks. */
@ConsumerType
public interface Service {
    /** The live state for a successor. No callback follows this but {@link #stop()}. */
    default State save() {
        return State.version(1);
    }

    /** Closes what the service opened without its {@link Scope}: files, threads. Leave connections alone. */
    default void stop() {}
}
