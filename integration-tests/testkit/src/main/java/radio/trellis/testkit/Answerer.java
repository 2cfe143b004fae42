package radio.trellis.testkit;

import java.util.ArrayDeque;
import java.util.Queue;
import radio.trellis.api.common.Registration;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.Switchboard;

/** Takes the connections that arrive at an address, each as a {@link Terminal}. */
public final class Answerer implements Registration {
    private final Simulation world;
    private final Registration listening;
    private final Queue<Terminal> callers = new ArrayDeque<>();

    Answerer(Simulation world, Switchboard switchboard, Address address) {
        this.world = world;
        this.listening = switchboard.listen(address, connection -> {
            Terminal terminal = new Terminal(world);
            terminal.attach(connection);
            callers.add(terminal);
            return terminal.handler();
        });
    }

    /** Runs the simulation until there is a caller. */
    public Terminal accept() {
        world.runUntil(this::hasCaller);
        return callers.remove();
    }

    public boolean hasCaller() {
        return !callers.isEmpty();
    }

    @Override
    public void close() {
        listening.close();
    }
}
