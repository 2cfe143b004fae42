package radio.trellis.shell.internal;

import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.apache.felix.service.command.CommandSession;
import org.apache.felix.service.command.Descriptor;
import org.apache.felix.service.command.Parameter;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;
import radio.trellis.api.text.AirText;
import radio.trellis.api.time.Durations;

/** {@code node:connect}. */
@Component(
        service = ConnectCommand.class,
        property = {"osgi.command.scope=node", "osgi.command.function=connect"})
public final class ConnectCommand {
    private final Node node;

    @Activate
    public ConnectCommand(@Reference Node node) {
        this.node = node;
    }

    @Descriptor("Connect to a station or service, and talk to it")
    public void connect(
            CommandSession session,
            @Descriptor("when piped input ends, hang up after this much silence; by default 10s")
                    @Parameter(names = "--wait", absentValue = "10s")
                    String time,
            @Descriptor("such as ax25:vhf/N0BBS?via=N0DIG, netrom:ALIAS, or call:N0NOD for this node") String address)
            throws InterruptedException {
        Address target = Address.parse(address);
        Duration wait = Durations.parse(time);
        CommandIo io = CommandIo.current();
        boolean typed = Boolean.TRUE.equals(session.get(Request.TERMINAL)) && !io.piped();
        BlockingQueue<Conversation.Event> events = new LinkedBlockingQueue<>();
        // The thread makes the name unique, also against a command that an older version of this plugin still runs.
        Running<Conversation> conversation = node.startForCommand(
                "connect " + Thread.currentThread().getId(), scope -> new Conversation(scope, target, events::add));
        Keyboard keyboard = new Keyboard(io, conversation, typed ? Duration.ZERO : wait);
        try {
            if (typed) {
                io.err().println("*** Calling " + target + ". Ctrl-C or a line of " + Keyboard.ESCAPE + " hangs up.");
            }
            show(events, io, conversation, keyboard, target);
        } finally {
            keyboard.stop();
            conversation.finish();
        }
    }

    private static void show(
            BlockingQueue<Conversation.Event> events,
            CommandIo io,
            Running<Conversation> conversation,
            Keyboard keyboard,
            Address target)
            throws InterruptedException {
        ScreenText screen = new ScreenText();
        boolean opened = false;
        while (true) {
            Conversation.Event event = events.take();
            if (event instanceof Conversation.Opened open) {
                opened = true;
                io.err().println(AirText.display("*** Connected to " + open.peer()));
                ShellServer.startThread("trellis-shell-connect", keyboard);
            } else if (event instanceof Conversation.Received received) {
                if (!io.print(screen.translate(received.bytes()))) {
                    return;
                }
                conversation.run(Conversation::shown);
            } else if (event instanceof Conversation.Closed closed) {
                io.print(screen.finish());
                if (!opened || closed.reason().kind() != CloseReason.Kind.NORMAL) {
                    throw new IllegalStateException((opened ? "lost the connection to " : "cannot connect to ") + target
                            + ": " + closed.reason());
                }
                io.err().println("*** Disconnected");
                return;
            }
        }
    }
}
