package radio.trellis.plugins.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.apache.felix.framework.FrameworkFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.SynchronousBundleListener;
import org.osgi.framework.launch.Framework;

class BundlesTest {
    @Test
    @Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void anImporterThatHangsAsItStopsDoesNotLockTheFramework(@TempDir Path cache) throws Exception {
        Framework felix = startFelix(cache);
        BundleContext system = felix.getBundleContext();
        Bundle library = install(system, "library", Constants.EXPORT_PACKAGE);
        Bundle hung = install(system, "hung", Constants.IMPORT_PACKAGE);
        Bundle sound = install(system, "sound", Constants.IMPORT_PACKAGE);
        Bundles bundles = new Bundles(system, Duration.ofSeconds(30));
        bundles.start(hung);
        bundles.start(sound);
        bundles.stop(sound);
        Semaphore stopping = new Semaphore(0);
        Semaphore released = new Semaphore(0);
        // Declarative Services deactivates components in such a listener.
        system.addBundleListener((SynchronousBundleListener) event -> {
            if (event.getType() == BundleEvent.STOPPING && event.getBundle().equals(hung)) {
                stopping.release();
                released.acquireUninterruptibly();
            }
        });
        CompletableFuture<Void> stop = CompletableFuture.runAsync(() -> bundles.stop(hung));
        stopping.acquire();

        bundles.refresh(List.of(library, hung, sound));
        bundles.refresh(List.of(hung));

        assertEquals(Bundle.INSTALLED, sound.getState());
        bundles.start(sound);
        released.release();
        stop.join();
        felix.stop();
        felix.waitForStop(0);
    }

    @Test
    @Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aStartThatIgnoresInterruptsIsNotWaitedForAndItsBundleGoesWhenItEnds(@TempDir Path cache) throws Exception {
        Framework felix = startFelix(cache);
        BundleContext system = felix.getBundleContext();
        Bundle hung = install(system, "hung", Constants.EXPORT_PACKAGE);
        Semaphore released = new Semaphore(0);
        Semaphore uninstalled = new Semaphore(0);
        // As in an activator, the bundle's lock is held.
        system.addBundleListener((SynchronousBundleListener) event -> {
            if (event.getType() == BundleEvent.STARTING) {
                released.acquireUninterruptibly();
            } else if (event.getType() == BundleEvent.UNINSTALLED) {
                uninstalled.release();
            }
        });
        Bundles bundles = new Bundles(system, Duration.ofSeconds(1));

        assertThrows(IllegalArgumentException.class, () -> bundles.start(hung));
        bundles.stop(hung);
        bundles.discard(hung);
        assertEquals(Bundle.STARTING, hung.getState());

        released.release();
        uninstalled.acquire();
        assertEquals(Bundle.UNINSTALLED, hung.getState());
        felix.stop();
        felix.waitForStop(0);
    }

    private static Framework startFelix(Path cache) throws BundleException {
        Framework felix = new FrameworkFactory()
                .newFramework(
                        Map.of(Constants.FRAMEWORK_STORAGE, cache.toString(), "felix.service.urlhandlers", "false"));
        felix.start();
        return felix;
    }

    private static Bundle install(BundleContext system, String name, String header)
            throws IOException, BundleException {
        Manifest manifest = new Manifest();
        Map.of(
                        "Manifest-Version",
                        "1.0",
                        Constants.BUNDLE_MANIFESTVERSION,
                        "2",
                        Constants.BUNDLE_SYMBOLICNAME,
                        name,
                        header,
                        "shared")
                .forEach(manifest.getMainAttributes()::putValue);
        ByteArrayOutputStream jar = new ByteArrayOutputStream();
        new JarOutputStream(jar, manifest).close();
        return system.installBundle(name, new ByteArrayInputStream(jar.toByteArray()));
    }
}
