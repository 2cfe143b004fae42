package radio.trellis.transfer.internal.term;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.felix.service.command.CommandSession;
import org.apache.felix.service.command.Descriptor;
import org.apache.felix.service.command.Parameter;
import org.apache.felix.service.command.Process;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.Address;
import radio.trellis.api.service.Home;
import radio.trellis.api.service.Identity;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;
import radio.trellis.api.terminal.LineReader;
import radio.trellis.api.text.AirText;
import radio.trellis.api.text.TextFiles;
import radio.trellis.api.time.Durations;

/** {@code transfer:term}, which {@code trellis term} runs. It needs no section. */
@Component(
        service = TermCommand.class,
        property = {"osgi.command.scope=transfer", "osgi.command.function=term"})
public final class TermCommand {
    /** In characters, with room for the longest listing. */
    private static final int MAX_UNSHOWN = 4 << 20;

    private static final int MAX_TYPED = 8192;

    private final Node node;
    private final Identity identity;
    private final Home home;

    @Activate
    public TermCommand(@Reference Node node, @Reference Identity identity, @Reference Home home) {
        this.node = node;
        this.identity = identity;
        this.home = home;
    }

    @Descriptor("a terminal that reconnects, follows roundtables, and sends and fetches files")
    public void term(
            CommandSession session,
            @Descriptor("the far end is a transfer service: chat and files")
                    @Parameter(names = "--rtp", presentValue = "true", absentValue = "false")
                    boolean rtp,
            @Descriptor("when input ends, hang up after this much silence; by default 10s")
                    @Parameter(names = "--wait", absentValue = "10s")
                    String time,
            @Descriptor("for trellis term: mark progress, for it to draw at the foot of the screen")
                    @Parameter(names = "--bars", presentValue = "true", absentValue = "false")
                    boolean bars,
            @Descriptor("such as ax25:vhf/N0NOD-6 or rose:3100609010/N0FAR-9") String address)
            throws InterruptedException {
        Term.Setup setup = new Term.Setup(
                Address.parse(address),
                identity.call(),
                rtp,
                session.currentDir(),
                home.data().resolve("transfer").resolve("term"));
        Duration wait = Durations.parse(time);
        Process process = Process.Utils.current();
        Output output = new Output(bars);
        Running<Term> term =
                node.startForCommand("term " + Thread.currentThread().getId(), scope -> new Term(scope, setup, output));
        Semaphore room = new Semaphore(0);
        InputStream in = process.in();
        Thread keyboard = new Thread(() -> type(in, term, room, output, wait), "trellis-term");
        keyboard.setDaemon(true);
        keyboard.start();
        try {
            output.printTo(process.out());
        } finally {
            output.ended(Optional.empty());
            room.release();
            term.finish();
        }
    }

    private static void type(InputStream in, Running<Term> term, Semaphore room, Output output, Duration wait) {
        LineReader lines = new LineReader(MAX_TYPED);
        byte[] buffer = new byte[MAX_TYPED];
        try {
            int last = '\n';
            for (int count = 0; count >= 0; ) {
                count = in.read(buffer);
                if (count > 0) {
                    last = buffer[count - 1];
                    lines.add(Bytes.copyOf(buffer, 0, count));
                } else if (count < 0 && last != '\n') {
                    // A script's last line need not end.
                    lines.add(Bytes.of('\n'));
                }
                for (Optional<LineReader.Line> line = lines.next(); line.isPresent(); line = lines.next()) {
                    if (line.get().tooLong()) {
                        output.show("*** Not sent: a line has at most " + MAX_TYPED + " bytes");
                        continue;
                    }
                    String text = TextFiles.decode(line.get().bytes());
                    term.run(running -> running.type(text, room::release));
                    room.acquireUninterruptibly();
                    if (output.end.isDone()) {
                        return;
                    }
                }
            }
            term.run(running -> running.finishAfter(wait));
        } catch (IOException e) {
            output.ended(Optional.of("cannot read the input: " + e.getMessage()));
        }
    }

    /** Takes lines from the terminal's thread to the command's. */
    static final class Output implements Screen {
        final CompletableFuture<Optional<String>> end = new CompletableFuture<>();
        private final BlockingQueue<Optional<String>> lines = new LinkedBlockingQueue<>();

        private final AtomicLong unshown = new AtomicLong();
        private final boolean marksBars;

        Output(boolean marksBars) {
            this.marksBars = marksBars;
        }

        @Override
        public boolean showBars(List<String> bars) {
            if (marksBars) {
                show("\f" + String.join("\t", bars));
            }
            return marksBars;
        }

        @Override
        public void show(String line) {
            if (unshown.addAndGet(cost(line)) > MAX_UNSHOWN) {
                ended(Optional.of("the output is not being read"));
            } else {
                lines.add(Optional.of(line));
            }
        }

        @Override
        public void ended(Optional<String> failure) {
            if (end.complete(failure)) {
                lines.add(Optional.empty());
            }
        }

        /** An empty line takes room too. */
        private static int cost(String line) {
            return line.length() + 64;
        }

        void printTo(PrintStream out) throws InterruptedException {
            for (Optional<String> line = lines.take(); line.isPresent(); line = lines.take()) {
                out.writeBytes(Bytes.utf8(line.get() + "\n").toArray());
                out.flush();
                unshown.addAndGet(-cost(line.get()));
            }
            end.join().ifPresent(failure -> {
                throw new IllegalStateException(AirText.display(failure));
            });
            out.println("*** Disconnected");
        }
    }
}
