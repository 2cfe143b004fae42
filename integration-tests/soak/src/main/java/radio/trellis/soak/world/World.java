package radio.trellis.soak.world;

import java.nio.file.Path;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import radio.trellis.api.service.Node;
import radio.trellis.suite.harness.Equipment;

/** Where a network runs: as processes in real time, or in this JVM on virtual time. */
public interface World {
    boolean isReal();

    /** Runs the channels, servers and users that surround the nodes. */
    Node surroundings();

    int freePort();

    /** Starts the node of a home. Closing the result ends it with no word to anybody. */
    Equipment start(Path home);

    /** Plugs in a TNC on a serial line, until the result is closed. */
    Equipment plugIn(Path device, Air air);

    /** Puts the date of the node under test this far from the true one. */
    void setClock(Duration error);

    /** Nanoseconds since the world began. */
    long now();

    /** Lets time pass until a condition holds, and returns whether it does. */
    boolean await(Duration most, BooleanSupplier condition);

    default void pass(Duration time) {
        await(time, () -> false);
    }

    /** The process that the node of a home runs in. */
    ProcessHandle process(Path home);
}
