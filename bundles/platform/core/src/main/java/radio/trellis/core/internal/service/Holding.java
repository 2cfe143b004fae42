package radio.trellis.core.internal.service;

import radio.trellis.api.connection.CloseReason;

/**
 * Something that the node keeps for a service across an upgrade: a connection, a listener, a socket. Every method is
 * called with the node's lock held.
 */
public interface Holding {
    /** Its service has stopped. Forget that service's objects, so that its classes can be unloaded. */
    void detach();

    /**
     * A service is now running in the slot.
     *
     * @return false if that service has not taken this over
     */
    boolean resumeUnder(Tenure tenure);

    /** Nobody wants it: close in good order. */
    void release(CloseReason reason);
}
