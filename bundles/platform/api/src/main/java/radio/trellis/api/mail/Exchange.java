package radio.trellis.api.mail;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.osgi.annotation.versioning.ProviderType;

/**
 * One session with another station, in either direction. What it has taken, no other exchange is given. It outlives an
 * upgrade of either plugin: save its {@link #id()} and {@link Mail#resume} it. Any thread may use it.
 */
@ProviderType
public interface Exchange {
    /** An exchange that is not used for this long fails. Call {@link #progress} during a long transfer. */
    Duration IDLE_LIMIT = Duration.ofMinutes(30);

    long id();

    /** The route that was called, or the one whose peer has called us. */
    Optional<Route> route();

    /**
     * Takes messages to send: the most urgent first, then the oldest. It never gives the same one twice.
     *
     * @param wanted whether the protocol can carry a message. It is asked under the store's lock; one that it turns
     *     down stays queued
     */
    List<Offer> take(int limit, Predicate<Offer> wanted);

    default List<Offer> take(int limit) {
        return take(limit, offer -> true);
    }

    /** The peer has confirmed the message, or says that it has it already. */
    void sent(long number);

    /** The peer wants it later. It stays queued for the next exchange. */
    void deferred(long number);

    /** The peer will never take it. Its sender is told. */
    default void rejected(long number, String reason) {
        rejected(number, recipient -> true, reason);
    }

    /** The same for some of its recipients. Then call {@link #sent} or {@link #deferred} for the rest. */
    void rejected(long number, Predicate<MailAddress> recipients, String reason);

    /** Like {@link Mail#post}, for a message from the peer, which is therefore never routed back to it. */
    default Optional<Entry> receive(Letter letter) throws MailRefusedException {
        return receive(letter, letter.recipients());
    }

    /** The same, for only these recipients, whatever its headers say. */
    Optional<Entry> receive(Letter letter, List<MailAddress> recipients) throws MailRefusedException;

    /** Tells a watching sysop what is happening, and shows that the exchange is alive. It is cheap. */
    void progress(String text);

    /** Ends in good order. What was taken and not confirmed is free again. Only the first ending counts. */
    void finish();

    /** Ends likewise, and has the route tried again after a wait. */
    void fail(String reason);
}
