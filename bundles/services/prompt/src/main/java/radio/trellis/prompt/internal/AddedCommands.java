package radio.trellis.prompt.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Registration;
import radio.trellis.api.prompt.PromptCommand;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;
import radio.trellis.api.service.Service;

/**
 * The commands that plugins have added. Each runs as a service of its own plugin, so that the node blames that plugin
 * if it throws or hangs. Any thread may use this.
 */
public final class AddedCommands {
    private static final AtomicInteger SERIAL = new AtomicInteger();

    private final List<Added> added = new ArrayList<>();
    private volatile List<Command> commands = List.of();
    private volatile Runnable watcher = () -> {};

    /**
     * Adds a command until the result is closed.
     *
     * @param plugin the node as the command's plugin sees it
     * @throws IllegalArgumentException if its name cannot be typed
     */
    public Registration add(PromptCommand command, Node plugin) {
        Added entry = new Added(command, plugin);
        change(() -> added.add(entry));
        return () -> {
            change(() -> added.remove(entry));
            entry.retire();
        };
    }

    /** In the order of their names. */
    List<Command> commands() {
        return commands;
    }

    /** Tells one watcher, in place of the one before, whenever a command comes or goes. */
    void watch(Runnable newWatcher) {
        watcher = newWatcher;
    }

    private void change(Runnable change) {
        synchronized (added) {
            change.run();
            commands = added.stream()
                    .map(entry -> entry.command)
                    .sorted(Comparator.comparing(Command::name))
                    .toList();
        }
        watcher.run();
    }

    private static final class Added {
        private final PromptCommand target;
        private final Node plugin;
        private final Command command;
        private @Nullable Running<Service> runner;
        private boolean retired;

        Added(PromptCommand target, Node plugin) {
            String name = Words.upper(target.name());
            if (!Command.isName(name)) {
                throw new IllegalArgumentException("'" + name + "' is not one word of up to 16 letters and digits");
            }
            this.target = target;
            this.plugin = plugin;
            this.command = new Command(name, target.shortest(), target.level(), target.help(), this::start);
        }

        private void start(Session session, String arguments) {
            Running<Service> thread = runner().orElseThrow(
                            () -> new IllegalArgumentException("Sorry, " + command.name() + " has just been removed"));
            Errand errand = session.beginErrand();
            thread.run(unused -> run(errand, arguments));
        }

        private void run(Errand errand, String arguments) {
            if (errand.isOver()) {
                return;
            }
            try {
                target.run(errand, arguments);
            } catch (IllegalArgumentException e) {
                errand.reply(String.valueOf(e.getMessage()));
            } catch (RuntimeException | Error e) {
                errand.reply("Sorry, " + command.name() + " failed");
                throw e;
            } finally {
                errand.finish();
            }
        }

        /** Started at first use. Two commands may share a name, which their services may not. */
        private synchronized Optional<Running<Service>> runner() {
            if (runner == null && !retired) {
                runner = plugin.startApplication(
                        "prompt command " + command.name() + " #" + SERIAL.incrementAndGet(),
                        scope -> new Service() {});
            }
            return Optional.ofNullable(runner);
        }

        void retire() {
            Running<Service> stopping;
            synchronized (this) {
                retired = true;
                stopping = runner;
                runner = null;
            }
            if (stopping != null) {
                stopping.finish();
            }
        }
    }
}
