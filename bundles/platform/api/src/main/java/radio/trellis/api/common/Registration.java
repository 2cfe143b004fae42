package radio.trellis.api.common;

import org.osgi.annotation.versioning.ConsumerType;

/** Something that a service set up and may undo early. The node undoes it anyway once the service is gone. */
@ConsumerType
@FunctionalInterface
public interface Registration extends AutoCloseable {
    @Override
    void close();
}
