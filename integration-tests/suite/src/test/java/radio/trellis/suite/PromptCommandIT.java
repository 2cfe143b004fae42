package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import radio.trellis.api.admin.ServiceStatus;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.api.connection.Address;
import radio.trellis.api.prompt.PromptCommand;
import radio.trellis.api.prompt.PromptSession;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Service;
import radio.trellis.suite.harness.InFramework;
import radio.trellis.suite.harness.Wait;

/** The test's own bundle plays a plugin with bad commands. */
@InFramework
public class PromptCommandIT {
    @Test
    public void aCommandThatThrowsOrHangsHarmsOnlyItsOwnPlugin() {
        Supervisor node = service(Supervisor.class);
        Wait.until(
                "the prompt",
                () -> node.services().stream().anyMatch(status -> status.name().equals("prompt")));
        Semaphore release = new Semaphore(0);
        add("HANG", release::acquireUninterruptibly);
        add("BOOM", () -> {
            throw new IllegalStateException("broken on purpose");
        });

        Supplier<String> stuck = call("stuck", "hang\rv\r");
        Wait.until("the command to hang", release::hasQueuedThreads);
        Wait.until(
                "another caller's answers",
                call("other", "boom\rv\r")::get,
                text -> text.matches("(?s).*Sorry, BOOM failed.*Version.*"));
        assertFalse(stuck.get().contains("Version"));
        release.release();
        Wait.until("the first caller's next answer", stuck::get, text -> text.contains("Version"));

        List<String> blamed = Wait.until(
                "a fault",
                () -> node.services().stream()
                        .filter(status -> status.fault().isPresent())
                        .map(ServiceStatus::plugin)
                        .distinct()
                        .toList(),
                plugins -> !plugins.isEmpty());
        assertEquals(List.of(context().getBundle().getSymbolicName()), blamed);
    }

    /** Types at the prompt, and gives all that has come back so far. */
    private Supplier<String> call(String name, String typed) {
        AtomicReference<String> received = new AtomicReference<>("");
        service(Node.class).startApplication(name, scope -> {
            scope.switchboard()
                    .dial(
                            Address.parse("call:N0NOD?from=Q2USR"),
                            message -> received.accumulateAndGet(message.bytes().toLatin1(), String::concat))
                    .send(typed);
            return new Service() {};
        });
        return () -> Objects.requireNonNull(received.get());
    }

    private void add(String name, Runnable action) {
        context().registerService(PromptCommand.class, new Faulty(name, "", action), null);
    }

    private <T> T service(Class<T> type) {
        return context().getService(context().getServiceReference(type));
    }

    private BundleContext context() {
        return FrameworkUtil.getBundle(getClass()).getBundleContext();
    }

    private record Faulty(String name, String help, Runnable action) implements PromptCommand {
        @Override
        public void run(PromptSession session, String arguments) {
            action.run();
        }
    }
}
