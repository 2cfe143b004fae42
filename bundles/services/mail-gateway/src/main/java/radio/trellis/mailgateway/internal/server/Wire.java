package radio.trellis.mailgateway.internal.server;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Durations;
import radio.trellis.mailgateway.internal.mime.Pieces;

/**
 * A connection as a blocking socket, for a session with a thread of its own.
 *
 * <p>It is also how such a session outlives an upgrade. The wire keeps what has been read since the session was last at
 * rest, and counts the lines written since. A successor reads the same bytes again, and as many of its lines are
 * dropped. So nothing that a session does between rests may have a lasting effect.
 */
final class Wire extends Socket implements ConnectionHandler {
    private static final Duration IDLE_LIMIT = Duration.ofMinutes(10);
    private static final int CHUNK = 16 * 1024;
    private static final int READ_AHEAD = 64 * 1024;

    private final Connection connection;
    private final BooleanSupplier atRest;
    private final int journalLimit;
    private final Deque<ByteBuffer> input = new ArrayDeque<>();
    private final Deque<Bytes> output = new ArrayDeque<>();
    private final Pieces journal = new Pieces();
    private Bytes lastWrite = Bytes.EMPTY;
    private int unread;
    private int linesWritten;
    private int linesToDrop;
    private boolean rested;
    private boolean midLine;
    private boolean mustRest;
    private boolean resumable = true;
    private boolean paused;
    private boolean peerGone;
    private boolean freezing;
    private boolean frozen;
    private boolean closed;

    /** @param atRest asked on the session's thread, when it is about to read a line */
    Wire(Connection connection, BooleanSupplier atRest, int journalLimit) {
        this.connection = connection;
        this.atRest = atRest;
        this.journalLimit = journalLimit;
    }

    Connection connection() {
        return connection;
    }

    /** The session has done something lasting, so what led to it must not be read again. */
    synchronized void restNext() {
        mustRest = true;
        journal.clear();
    }

    /** For TLS, whose keys cannot be handed over. */
    synchronized void cannotResume() {
        resumable = false;
        journal.clear();
    }

    /** Makes the session's next read fail, and all that it does afterwards go unseen. */
    synchronized void freeze() {
        freezing = true;
        notifyAll();
    }

    /** For a session that waits for something else than input. It fails as a read would. */
    synchronized void requireRunning() throws IOException {
        frozen |= freezing;
        if (frozen || closed) {
            throw new SocketException("the gateway is stopping");
        }
    }

    /** Waits until all that was written has left. The next read deals with any reason why it has not. */
    synchronized void awaitOutput() throws IOException {
        await(output::isEmpty);
    }

    synchronized boolean lastWriteStartsWith(String text) {
        return lastWrite.startsWith(Bytes.latin1(text));
    }

    /** Empty unless the session has stopped where it can go on. */
    synchronized Optional<State> save() {
        if (!frozen || !resumable) {
            return Optional.empty();
        }
        List<Bytes> toRead = new ArrayList<>(List.of(journal.take()));
        input.forEach(buffer -> toRead.add(Bytes.drain(buffer)));
        int greeting = rested ? 1 : 0;
        return Optional.of(State.part()
                .put("input", Bytes.join(toRead))
                .put("output", output, chunk -> State.part().put("bytes", chunk))
                .put("lines", Math.max(linesWritten, linesToDrop) + greeting));
    }

    synchronized void restore(State saved) {
        add(saved.getBytes("input"));
        saved.getList("output").forEach(part -> output.add(part.getBytes("bytes")));
        linesToDrop = saved.getInt("lines");
        paused = true;
        writable();
    }

    @Override
    public synchronized void received(Message message) {
        add(message.bytes());
        if (unread > READ_AHEAD) {
            paused = true;
            connection.pause();
        }
    }

    @Override
    public synchronized void writable() {
        while (!output.isEmpty() && connection.isWritable()) {
            connection.send(Message.stream(output.remove()));
        }
        notifyAll();
    }

    @Override
    public synchronized void closed(CloseReason reason) {
        peerGone = true;
        notifyAll();
    }

    @Override
    public InputStream getInputStream() {
        return new InputStream() {
            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
            }

            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                return length == 0 ? 0 : readUpToLineEnd(into, offset, length);
            }
        };
    }

    @Override
    public OutputStream getOutputStream() {
        return new OutputStream() {
            @Override
            public void write(int value) {
                queue(Bytes.of(value));
            }

            @Override
            public void write(byte[] from, int offset, int length) {
                queue(Bytes.copyOf(from, offset, offset + length));
            }
        };
    }

    @Override
    public synchronized void close() {
        if (frozen || closed) {
            return;
        }
        closed = true;
        // More than a last reply is waiting only if the client has stopped reading.
        if (output.size() > 1) {
            connection.abort(CloseReason.timedOut("the client stopped reading"));
        } else {
            output.forEach(chunk -> connection.send(Message.stream(chunk)));
            connection.close();
        }
        output.clear();
        notifyAll();
    }

    @Override
    public synchronized boolean isClosed() {
        return closed;
    }

    @Override
    public boolean isConnected() {
        return true;
    }

    @Override
    public boolean isBound() {
        return true;
    }

    /** The libraries want an address, for their logs. Who may connect is decided before they are involved. */
    @Override
    public InetAddress getInetAddress() {
        return InetAddress.getLoopbackAddress();
    }

    @Override
    public int getPort() {
        return 0;
    }

    // The inherited forms of these would open a real socket.

    @Override
    public synchronized void setSoTimeout(int millis) {}

    @Override
    public synchronized int getSoTimeout() {
        return (int) IDLE_LIMIT.toMillis();
    }

    @Override
    public int getSoLinger() {
        return -1;
    }

    @Override
    public void shutdownInput() {}

    @Override
    public void shutdownOutput() {}

    /** Never more than a line, so that a buffering reader holds nothing back when the session comes to rest. */
    private synchronized int readUpToLineEnd(byte[] into, int offset, int length) throws IOException {
        if (resumable && (mustRest || (!midLine && atRest.getAsBoolean()))) {
            rest();
        }
        awaitInput();
        ByteBuffer next = input.peek();
        if (next == null || closed) {
            return -1;
        }
        int count = 0;
        do {
            into[offset + count] = next.get();
            midLine = into[offset + count++] != '\n';
        } while (midLine && count < length && next.hasRemaining());
        if (!next.hasRemaining()) {
            input.remove();
        }
        unread -= count;
        if (resumable) {
            journal.write(into, offset, count);
        }
        if (journal.size() > journalLimit) {
            cannotResume();
        }
        return count;
    }

    /** Also waits for the last answer to leave, which is what keeps a client that does not read from filling memory. */
    private void awaitInput() throws IOException {
        if (paused && unread < READ_AHEAD / 2) {
            paused = false;
            connection.resume();
        }
        await(() -> !input.isEmpty() && output.isEmpty());
        if (freezing) {
            requireRunning();
        }
        // Commands sent ahead must not act on an answer that the client never got.
        if (peerGone && !output.isEmpty()) {
            input.clear();
        }
    }

    private void await(BooleanSupplier ready) throws IOException {
        long deadline = System.nanoTime() + IDLE_LIMIT.toNanos();
        while (!freezing && !peerGone && !closed && !ready.getAsBoolean()) {
            long left = deadline - System.nanoTime();
            if (left <= 0) {
                throw new SocketTimeoutException("nothing for " + Durations.format(IDLE_LIMIT));
            }
            try {
                TimeUnit.NANOSECONDS.timedWait(this, left);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException();
            }
        }
    }

    private void rest() {
        linesToDrop = Math.max(0, linesToDrop - linesWritten);
        linesWritten = 0;
        journal.clear();
        rested = true;
        mustRest = false;
    }

    private synchronized void queue(Bytes bytes) {
        if (frozen || closed) {
            return;
        }
        lastWrite = bytes;
        int start = 0;
        for (int i = 0; i < bytes.length(); i++) {
            start += linesWritten < linesToDrop ? 1 : 0;
            linesWritten += bytes.at(i) == '\n' ? 1 : 0;
        }
        for (; start < bytes.length(); start += CHUNK) {
            output.add(bytes.slice(start, Math.min(start + CHUNK, bytes.length())));
        }
        writable();
    }

    private void add(Bytes bytes) {
        if (!bytes.isEmpty()) {
            input.add(bytes.toBuffer());
            unread += bytes.length();
            notifyAll();
        }
    }
}
