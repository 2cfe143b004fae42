package radio.trellis.cosi.stack;

import java.util.Set;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The tokens of one association. An application in half duplex need not use this: an invocation or an answer that
 * finds {@link Token#DATA} at the other end waits, and the stack asks for it.
 */
@ProviderType
public interface Tokens {
    /** Whether the association is open, and the token is at this end or does not exist in its profile. */
    boolean isHeld(Token token);

    /**
     * Hands tokens to the peer. Those that do not exist in the profile are ignored.
     *
     * @throws IllegalStateException if one is not held
     */
    void give(Set<Token> tokens);

    /**
     * Asks for those of these tokens that the peer holds. If it agrees, {@link AssociationUser#tokensGiven} follows.
     *
     * @throws IllegalStateException if the association is not open
     */
    void ask(Set<Token> tokens);
}
