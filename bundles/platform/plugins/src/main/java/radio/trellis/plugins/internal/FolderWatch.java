package radio.trellis.plugins.internal;

import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_DELETE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_MODIFY;

import java.io.IOException;
import java.nio.file.ClosedWatchServiceException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.condition.Condition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.service.Home;
import radio.trellis.plugins.internal.store.BootPlan;

/** Sleeps until the operating system says that a folder has changed, and reports once it has been quiet for a while. */
@Component
public final class FolderWatch {
    private static final Logger LOG = LoggerFactory.getLogger(FolderWatch.class);

    /** Long enough that deleting one version and copying the next is an update, which disconnects nobody. */
    private static final Duration QUIET = Duration.ofSeconds(1);

    private final Path folder;
    private final Consumer<Set<String>> onChange;
    private final CompletableFuture<WatchService> opened = new CompletableFuture<>();

    /** It waits for the launcher, so that no update begins while bundles are still being started and configured. */
    @Activate
    public FolderWatch(
            @Reference Home home,
            @Reference PluginManager manager,
            @Reference(target = "(" + Condition.CONDITION_ID + "=" + BootPlan.READY + ")") Condition ready) {
        this.folder = home.plugins();
        this.onChange = manager::scan;
        Threads.start("trellis-plugin-folder", this::run);
    }

    /** Does not wait: the watching thread may be the one that is replacing this bundle. */
    @Deactivate
    @SuppressWarnings("FutureReturnValueIgnored") // It cannot fail.
    void close() {
        opened.thenAccept(service -> {
            try {
                service.close();
            } catch (IOException e) {
                LOG.warn("Cannot stop watching {}", folder, e);
            }
        });
    }

    private void run() {
        try (WatchService service = folder.getFileSystem().newWatchService()) {
            opened.complete(service);
            Set<String> written = new HashSet<>();
            while (true) {
                // Each time, since the folder itself may have been deleted.
                if (Files.notExists(folder)) {
                    Files.createDirectory(folder);
                }
                folder.register(service, ENTRY_CREATE, ENTRY_MODIFY, ENTRY_DELETE);
                onChange.accept(written);
                written = awaitChange(service);
            }
        } catch (ClosedWatchServiceException | InterruptedException e) {
            LOG.debug("No longer watching {}", folder);
        } catch (IOException e) {
            LOG.warn("Cannot watch {} ({}); use plugin:install instead", folder, e.toString());
        }
    }

    private static Set<String> awaitChange(WatchService service) throws InterruptedException {
        Set<String> written = new HashSet<>();
        for (WatchKey key = service.take(); key != null; key = service.poll(QUIET.toMillis(), TimeUnit.MILLISECONDS)) {
            key.pollEvents().forEach(event -> written.add(String.valueOf(event.context())));
            key.reset();
        }
        return written;
    }
}
