package radio.trellis.cosi.stack;

import java.util.List;
import radio.trellis.cosi.ber.Ber;
import radio.trellis.cosi.internal.session.Session;

/**
 * What an application needs of the stack. An association opens only if the peer agrees to all of it.
 *
 * <pre>
 * new Profile("2.999.7.2", "2.999.7.1").withActivities()
 * </pre>
 */
public final class Profile {
    final int sessionUnits;
    private final String applicationContext;
    private final String abstractSyntax;

    /**
     * Full duplex, with no activities.
     *
     * @param applicationContext the dotted object identifier that names the application
     * @param abstractSyntax that of its remote operations
     * @throws IllegalArgumentException if either is not an object identifier
     */
    public Profile(String applicationContext, String abstractSyntax) {
        this(applicationContext, abstractSyntax, Session.DUPLEX);
        List.of(applicationContext, abstractSyntax).forEach(Ber::oid);
    }

    private Profile(String applicationContext, String abstractSyntax, int sessionUnits) {
        this.applicationContext = applicationContext;
        this.abstractSyntax = abstractSyntax;
        this.sessionUnits = sessionUnits;
    }

    /** The dotted object identifier that names the application. */
    public String applicationContext() {
        return applicationContext;
    }

    /** That of its remote operations. */
    public String abstractSyntax() {
        return abstractSyntax;
    }

    /** The same, with one end sending at a time: see {@link Tokens}. */
    public Profile inHalfDuplex() {
        return new Profile(applicationContext, abstractSyntax, (sessionUnits & ~Session.DUPLEX) | Session.HALF_DUPLEX);
    }

    /** The same, with {@link Activities} and their checkpoints. */
    public Profile withActivities() {
        return new Profile(applicationContext, abstractSyntax, sessionUnits | Session.ACTIVITIES | Session.MINOR_SYNC);
    }
}
