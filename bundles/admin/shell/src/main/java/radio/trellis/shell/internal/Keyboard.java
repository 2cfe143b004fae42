package radio.trellis.shell.internal;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import radio.trellis.api.service.Running;

/** Feeds a command's input to a conversation, line by line, on a thread of its own. */
final class Keyboard implements Runnable {
    /** A line that ends the input, as in ssh and cu. What follows it in a script is commands again. */
    static final String ESCAPE = "~.";

    private final CommandIo io;
    private final Running<Conversation> conversation;
    private final Duration wait;
    private final Semaphore room = new Semaphore(0);
    private volatile boolean stopped;

    Keyboard(CommandIo io, Running<Conversation> conversation, Duration wait) {
        this.io = io;
        this.conversation = conversation;
        this.wait = wait;
    }

    @Override
    public void run() {
        while (!stopped) {
            Optional<String> line = readLine().filter(text -> !text.strip().equals(ESCAPE));
            if (line.isEmpty()) {
                conversation.run(talk -> talk.hangUpAfter(wait));
                return;
            }
            conversation.run(talk -> talk.say(line.get(), room::release));
            room.acquireUninterruptibly();
        }
    }

    /** An interrupt would close the client's socket, so a read that is waiting ends with its statement instead. */
    void stop() {
        stopped = true;
        room.release();
    }

    private Optional<String> readLine() {
        try {
            return io.readLine();
        } catch (IOException e) {
            conversation.run(talk -> talk.fail(String.valueOf(e.getMessage())));
            return Optional.empty();
        }
    }
}
