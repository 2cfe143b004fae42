package radio.trellis.soak.world;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import radio.trellis.api.common.Registration;
import radio.trellis.api.connection.Address;
import radio.trellis.api.service.Home;
import radio.trellis.api.service.Node;
import radio.trellis.core.internal.Kernel;
import radio.trellis.core.internal.host.Machine;
import radio.trellis.core.internal.loop.EventLoop;
import radio.trellis.suite.harness.Equipment;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Unchecked;

/** Each node is {@code trellis run}, with real sockets and a pseudo-terminal. */
public final class RealWorld implements World {
    private static final Duration GLANCE = Duration.ofMillis(10);

    private final TestBed bed;
    private final EventLoop loop = Unchecked.get(EventLoop::new);
    private final Kernel kernel = new Kernel(loop, scope -> new Machine(loop, scope));
    private final Map<Path, NodeProcess> nodes = new HashMap<>();
    private final Path clock;

    public RealWorld(TestBed bed) {
        this.bed = bed;
        this.clock = bed.folder("clock").resolve("error");
        bed.add(() -> {
            kernel.close();
            loop.close();
        });
    }

    /** Gives a node a date of its own, through libfaketime, before it is started. Its monotonic clock stays true. */
    public void fakeClockOf(Path home) {
        setClock(Duration.ZERO);
        node(home)
                .environment("LD_PRELOAD", "/usr/$LIB/faketime/libfaketimeMT.so.1")
                .environment("FAKETIME_TIMESTAMP_FILE", clock.toString())
                .environment("FAKETIME_CACHE_DURATION", "1")
                .environment("FAKETIME_DONT_FAKE_MONOTONIC", "1")
                // This workaround is for other programs, and upsets Java's timed waits.
                .environment("FAKETIME_FORCE_MONOTONIC_FIX", "0")
                .environment("NO_FAKE_STAT", "1");
    }

    public NodeProcess node(Path home) {
        return nodes.computeIfAbsent(
                home,
                unused -> bed.stoppedNode(home, Unchecked.get(() -> Files.readString(new Home(home).configuration()))));
    }

    @Override
    public boolean isReal() {
        return true;
    }

    @Override
    public Node surroundings() {
        return kernel.nodeFor("soak");
    }

    @Override
    public int freePort() {
        return Loopback.freePort();
    }

    @Override
    public Equipment start(Path home) {
        return node(home).start();
    }

    @Override
    public Equipment plugIn(Path device, Air air) {
        int port = freePort();
        Registration tnc = air.plugIn(Address.parse("tcp:" + Loopback.address(port)));
        Program cable = bed.serialTnc(device, Loopback.address(port) + ",retry=100,interval=0.1");
        return () -> {
            cable.terminate().awaitExit();
            tnc.close();
        };
    }

    @Override
    public void setClock(Duration error) {
        Unchecked.run(() -> Files.move(
                Files.writeString(clock.resolveSibling("next"), String.format(Locale.ROOT, "%+d%n", error.toSeconds())),
                clock,
                StandardCopyOption.ATOMIC_MOVE));
    }

    @Override
    public long now() {
        return loop.now();
    }

    @Override
    public boolean await(Duration most, BooleanSupplier condition) {
        long deadline = now() + most.toNanos();
        while (!condition.getAsBoolean() && now() < deadline) {
            LockSupport.parkNanos(GLANCE.toNanos());
        }
        return condition.getAsBoolean();
    }

    @Override
    public ProcessHandle process(Path home) {
        return node(home).program().process().toHandle();
    }
}
