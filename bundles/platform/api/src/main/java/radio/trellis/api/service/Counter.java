package radio.trellis.api.service;

import org.osgi.annotation.versioning.ProviderType;

/** A named number in a service's status. */
@ProviderType
public interface Counter {
    void add(long amount);

    default void increment() {
        add(1);
    }

    /** For a number that also falls, such as how many links there are. */
    void set(long value);

    long value();
}
