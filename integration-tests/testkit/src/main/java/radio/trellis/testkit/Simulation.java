package radio.trellis.testkit;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;
import radio.trellis.api.admin.ServiceStatus;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Registration;
import radio.trellis.api.port.Channel;
import radio.trellis.api.time.Durations;
import radio.trellis.core.internal.Kernel;

/**
 * A world of nodes and radio channels on virtual time. Nothing happens until the test runs it, an hour takes moments,
 * and the same seed gives the same run. If a service throws, the run fails.
 *
 * <pre>
 * Simulation world = new Simulation(1);
 * SimulatedNode node = world.node("N0NOD");
 * node.start("echo", Echo::new);
 * Terminal user = node.dial("call:N0NOD-5");
 * user.send("hello\r");
 * user.expect("hello\r");
 * </pre>
 */
public final class Simulation {
    /** How long {@link #runUntil(BooleanSupplier)} waits, in virtual time. */
    public static final Duration PATIENCE = Duration.ofHours(1);

    private static final int MAX_STEPS_IN_AN_INSTANT = 20_000_000;

    private final VirtualLoop loop;
    private final VirtualInternet internet = new VirtualInternet();
    private final List<SimulatedNode> nodes = new ArrayList<>();
    private boolean faultsAllowed;

    public Simulation(long seed) {
        this.loop = new VirtualLoop(seed);
    }

    /** A new node with no ports. All nodes share one space of TCP, UDP and serial addresses. */
    public SimulatedNode node(String call) {
        SimulatedNode node = new SimulatedNode(this, new Kernel(loop, internet::hostFor), Callsign.parse(call));
        nodes.add(node);
        return node;
    }

    public RadioChannel channel(Channel properties) {
        return new RadioChannel(this, properties);
    }

    /** A half-duplex channel with a typical transmitter delay for its bit rate; 0 is a wire. */
    public RadioChannel channel(int bitrate) {
        return channel(
                bitrate == 0
                        ? Channel.WIRE
                        : Channel.halfDuplex(bitrate, Duration.ofMillis(bitrate > 2400 ? 100 : 300)));
    }

    public long now() {
        return loop.now();
    }

    public RandomGenerator newRandom() {
        return loop.newRandom();
    }

    public Registration after(Duration delay, Runnable task) {
        return loop.schedule(now() + delay.toNanos(), task);
    }

    /** Makes the date jump, as it does when a computer with no clock battery learns the time. */
    public void stepWallClock(Duration step) {
        loop.stepWallClock(step);
    }

    /** Lets services throw without failing the run. */
    public void allowFaults() {
        faultsAllowed = true;
    }

    /** Runs all that is due without moving the clock. */
    public void settle() {
        runFor(Duration.ZERO);
    }

    public void runFor(Duration time) {
        runAtMost(time, () -> false);
    }

    /** Runs until a condition holds, and fails if it does not within {@link #PATIENCE}. */
    public void runUntil(BooleanSupplier condition) {
        runUntil(PATIENCE, condition);
    }

    public void runUntil(Duration patience, BooleanSupplier condition) {
        if (!runAtMost(patience, condition)) {
            throw new AssertionError("the condition did not hold within " + Durations.format(patience));
        }
    }

    /** Runs until a condition holds or the time is up, and returns which. */
    public boolean runAtMost(Duration time, BooleanSupplier condition) {
        long limit = now() + time.toNanos();
        boolean met = false;
        int steps = 0;
        for (long instant = now(); ; instant = now()) {
            met = loop.isSettled() && condition.getAsBoolean();
            if (met || !loop.step(limit)) {
                break;
            }
            steps = now() == instant ? steps + 1 : 0;
            if (steps > MAX_STEPS_IN_AN_INSTANT) {
                throw new AssertionError("the services keep each other busy, and time cannot move");
            }
        }
        failOnFault();
        return met || condition.getAsBoolean();
    }

    VirtualLoop loop() {
        return loop;
    }

    private void failOnFault() {
        if (faultsAllowed) {
            return;
        }
        for (SimulatedNode node : nodes) {
            for (ServiceStatus service : node.supervisor().services()) {
                service.fault().ifPresent(fault -> {
                    throw new AssertionError(node.call() + ": " + service.name() + " " + fault + " (stack in the log)");
                });
            }
        }
    }
}
