package radio.trellis.api.mail;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.osgi.annotation.versioning.ProviderType;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Registration;

/**
 * The mail store and router: an OSGi service while there is a {@code [mail]} section. Any thread may use it. It waits
 * for the disk, so use it from {@code Node.startApplication} or {@code Scope.offload}, never from an engine. When its
 * plugin is updated, the components that refer to it restart and hand over as usual.
 *
 * <p>It checks nobody's rights: see {@link Entry#concerns} and {@link Entry#isPublic}. If the disk fails, a method that
 * declares nothing throws {@link java.io.UncheckedIOException}; those of an {@link Exchange} do not.
 */
@ProviderType
public interface Mail {
    /** The mailbox's callsign. */
    Callsign call();

    /** This BBS's hierarchical address, such as {@code N0NOD.#TST.USA.NOAM}; at least its callsign with no SSID. */
    String hierarchicalAddress();

    /** The R: line to put on top of a message's {@link Letter#trace()} when it is forwarded to a BBS. */
    String traceLine(Entry entry);

    /** The largest {@link Letter#size()} that is taken. */
    int maxSize();

    /** Whether a message with this MID or BID is here or has been. */
    boolean knows(String id);

    /**
     * Stores and routes a message that was written here. When this returns it is on disk, and may be acknowledged.
     *
     * @return empty if it is a duplicate, which may be acknowledged too
     * @throws MailRefusedException if it is too large or malformed, no route leads to a recipient, or the disk is full
     */
    default Optional<Entry> post(Letter letter) throws MailRefusedException {
        return post(letter, letter.recipients());
    }

    /** The same, for only these recipients, whatever its headers say. */
    Optional<Entry> post(Letter letter, List<MailAddress> recipients) throws MailRefusedException;

    /** Whether mail for this address has somewhere to go: a mailbox, a list or a route. */
    boolean canDeliver(MailAddress recipient);

    /**
     * What a Winlink client means by an address, since it writes them all alike. That is the address without Winlink,
     * if it lives here, is a route's peer, or has a route only so. Any other address is returned as it is.
     */
    MailAddress resolve(MailAddress address);

    /** Keeps a message in its sender's drafts. To send it, {@link #post} it and remove the draft. */
    Entry saveDraft(Letter letter) throws MailRefusedException;

    /** Up to {@code limit} messages with numbers below {@code before}, newest first. */
    List<Entry> list(Folder folder, long before, int limit);

    default List<Entry> list(Folder folder, int limit) {
        return list(folder, Long.MAX_VALUE, limit);
    }

    long count(Folder folder);

    Optional<Entry> find(long number);

    Optional<Letter> read(long number);

    /** Notes that a recipient has read a message here, which therefore need not be forwarded to them. */
    void markRead(long number, MailAddress reader);

    /**
     * Takes a message out of one folder: out of an outbox, it is no longer sent; out of {@link Folder#ALL} or a public
     * folder, it is gone for everybody.
     *
     * @return whether it was there
     */
    boolean remove(Folder folder, long number);

    /** Hears of each message once it is stored, on the router's thread. Close the result when your service stops. */
    Registration watch(Consumer<Entry> listener);

    /** Makes a transport the one that calls the routes of a protocol. Close the result when your service stops. */
    Registration carry(String protocol, Transport transport);

    /**
     * Begins an exchange that the router did not ask for, as when a station calls in. It is given the unread mail of
     * the mailboxes, and the queues of the routes that have this protocol and this peer, whatever its SSID.
     *
     * @param mailboxes whose mail the peer has the right to collect; none for a BBS that only forwards
     */
    Exchange exchange(String protocol, MailAddress peer, List<MailAddress> mailboxes);

    /** An exchange from before an upgrade. Empty if it has ended. */
    Optional<Exchange> resume(long exchangeId);

    List<RouteStatus> routes();

    /**
     * Calls a route now, whatever its schedule.
     *
     * @throws IllegalArgumentException if there is no such route, or no transport for it
     */
    void forward(String route);

    /** The start of a message whose transfer was cut, under a key of the transport's choice; or no bytes. */
    Bytes partial(String key);

    /** Keeps such a start for a few days, if there is room. No bytes forgets it. */
    void keepPartial(String key, Bytes bytes);
}
