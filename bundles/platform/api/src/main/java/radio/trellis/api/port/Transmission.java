package radio.trellis.api.port;

import org.osgi.annotation.versioning.ConsumerType;
import org.osgi.annotation.versioning.ProviderType;

/** A frame on its way out. */
@ProviderType
public interface Transmission {
    /** Says that the frame must have left the air, because it was answered. So have those before it. */
    void confirm();

    /** Learns what became of a frame. */
    @ConsumerType
    @FunctionalInterface
    interface Listener {
        /**
         * Called once: when the TNC says that the frame has left the air, or else when its airtime has passed.
         *
         * @param sent false if the port went down first
         */
        void finished(boolean sent);
    }
}
