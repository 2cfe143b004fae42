package radio.trellis.soak.world;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.apache.felix.framework.FrameworkFactory;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.launch.Framework;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.api.connection.Address;
import radio.trellis.api.service.Node;
import radio.trellis.core.internal.Kernel;
import radio.trellis.runtime.FrameworkSettings;
import radio.trellis.runtime.Installation;
import radio.trellis.suite.harness.Equipment;
import radio.trellis.suite.harness.Product;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Unchecked;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;

/**
 * Each node is a Felix with the shipped bundles, whose core is given a kernel of the test kit's. Time stands still while
 * a shell command runs, so only one thread at a time is in the simulation.
 */
public final class SimulatedWorld implements World {
    private record Installed(Supervisor kernel, List<Bundle> plugins) {}

    private final TestBed bed;
    private final Simulation simulation;
    private final SimulatedNode surroundings;
    private final Map<Path, Installed> nodes = new HashMap<>();
    private Duration clockError = Duration.ZERO;
    private int port = 10_000;

    public SimulatedWorld(TestBed bed, long seed) {
        this.bed = bed;
        this.simulation = new Simulation(seed);
        this.surroundings = simulation.node("N0SIM");
    }

    @Override
    public boolean isReal() {
        return false;
    }

    @Override
    public Node surroundings() {
        return surroundings;
    }

    @Override
    public int freePort() {
        return port++;
    }

    /** A restart keeps the framework, since the database's driver would hold on to the classes of every old one. */
    @Override
    public Equipment start(Path home) {
        Installed node = nodes.computeIfAbsent(home, unused -> Unchecked.get(() -> install(home)));
        node.plugins().forEach(plugin -> Unchecked.run(plugin::start));
        new Site(home).shell("node:reload");
        return () -> {
            node.plugins().forEach(plugin -> Unchecked.run(plugin::stop));
            // The drivers have gone, so nobody is told, and the next start inherits nothing.
            node.kernel().releaseAbandoned();
        };
    }

    @Override
    public Equipment plugIn(Path device, Air air) {
        return air.plugIn(Address.of(Address.SERIAL, device.toString()))::close;
    }

    @Override
    public void setClock(Duration error) {
        simulation.stepWallClock(error.minus(clockError));
        clockError = error;
    }

    @Override
    public long now() {
        return simulation.now();
    }

    @Override
    public boolean await(Duration most, BooleanSupplier condition) {
        return simulation.runAtMost(most, condition);
    }

    @Override
    public ProcessHandle process(Path home) {
        return ProcessHandle.current();
    }

    private Installed install(Path home) throws IOException, BundleException {
        Supervisor kernel = simulation.node("N0SIM").supervisor();
        Installation installation = new Installation(Product.installation());
        Path scratch = home.resolve("data/runtime");
        Map<String, String> settings = FrameworkSettings.of(installation, home, Files.createDirectories(scratch));
        // The two bundles that are never updated are the test kit's own classes.
        settings.put(Constants.FRAMEWORK_BUNDLE_PARENT, Constants.FRAMEWORK_BUNDLE_PARENT_APP);
        settings.put(Constants.FRAMEWORK_BOOTDELEGATION, "radio.trellis.api.*,radio.trellis.core.*");
        Framework framework = new FrameworkFactory().newFramework(settings);
        framework.start();
        bed.add(() -> Unchecked.run(() -> {
            framework.stop();
            framework.waitForStop(0);
        }));
        framework.getBundleContext().registerService(Kernel.class.getName(), kernel, null);
        List<Path> libraries = new ArrayList<>(installation.libraries());
        libraries.sort(Comparator.comparing(jar -> !jar.toString().matches(".*(pax-logging|configadmin)[^/]*")));
        for (Bundle library : install(framework, libraries)) {
            library.start();
        }
        return new Installed(kernel, install(framework, installation.bundles()));
    }

    private static List<Bundle> install(Framework framework, List<Path> jars) {
        return jars.stream()
                .map(jar -> Unchecked.get(() -> framework.getBundleContext().installBundle("reference:file:" + jar)))
                .toList();
    }
}
