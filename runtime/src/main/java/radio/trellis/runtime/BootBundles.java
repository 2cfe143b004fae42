package radio.trellis.runtime;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;

/** Decides which JARs a node starts with, and starts them. The framework's own cache is empty at every start. */
final class BootBundles {
    /** Logging is first, so that it sees the rest start. */
    private static final List<String> START_FIRST = List.of("pax-logging", "configadmin");

    private BootBundles() {}

    /**
     * Starts what it can. A plugin that fails is reported, and the node goes on without it.
     *
     * @param home the sysop's home, which is only read: it is also what {@code trellis check} passes
     */
    static void start(BundleContext framework, Installation installation, Path home, Consumer<String> warnings)
            throws IOException {
        List<Path> jars = new ArrayList<>(installation.libraries());
        jars.sort(Comparator.comparingInt(BootBundles::rank));
        jars.addAll(installation.bundles());
        List<Bundle> installed = new ArrayList<>();
        for (Path jar : jars) {
            try {
                installed.add(framework.installBundle(location(jar)));
            } catch (BundleException e) {
                warnings.accept(jar + " cannot be installed: " + e.getMessage());
            }
        }
        for (Bundle bundle : installed) {
            try {
                if (bundle.getHeaders().get(Constants.FRAGMENT_HOST) == null) {
                    bundle.start(Bundle.START_TRANSIENT);
                }
            } catch (BundleException e) {
                warnings.accept(bundle.getSymbolicName() + " cannot start: " + e.getMessage());
            }
        }
    }

    /** By reference, so that nothing is copied to the cache. Felix decodes only the percent escapes. */
    private static String location(Path jar) {
        return "reference:file:" + jar.toString().replace("%", "%25");
    }

    private static int rank(Path jar) {
        return IntStream.range(0, START_FIRST.size())
                .filter(rank -> String.valueOf(jar.getFileName()).contains(START_FIRST.get(rank)))
                .findFirst()
                .orElse(START_FIRST.size());
    }
}
