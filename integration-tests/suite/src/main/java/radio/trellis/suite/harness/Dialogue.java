package radio.trellis.suite.harness;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.text.AirText;

/** The test's end of a connection over any network. Text is a byte a character. */
public final class Dialogue implements Equipment {
    private static final int SHOWN = 2000;

    private final Consumer<Bytes> out;
    private final Runnable hangUp;
    private final StringBuilder received = new StringBuilder();
    private int consumed;
    private boolean closed;

    Dialogue(Consumer<Bytes> out, Runnable hangUp) {
        this.out = out;
        this.hangUp = hangUp;
    }

    /** A dialogue on a socket. */
    public static Dialogue over(Socket socket) {
        return Unchecked.get(() -> over(socket.getInputStream(), socket.getOutputStream(), socket));
    }

    static Dialogue over(InputStream in, OutputStream out, AutoCloseable connection) {
        Dialogue dialogue = new Dialogue(
                bytes -> Unchecked.run(() -> {
                    out.write(bytes.toArray());
                    out.flush();
                }),
                () -> Unchecked.run(connection::close));
        Unchecked.inBackground("dialogue", () -> dialogue.readAll(in), dialogue::ended);
        return dialogue;
    }

    public Dialogue send(String text) {
        return send(Bytes.latin1(text));
    }

    public Dialogue send(Bytes bytes) {
        out.accept(bytes);
        return this;
    }

    /** Waits for some text, and returns all that has not been returned before, up to the end of that text. */
    public String expect(String text) {
        return expect(text, Wait.PATIENCE);
    }

    public synchronized String expect(String text, Duration patience) {
        await("'" + AirText.display(text) + "'", patience, () -> received.indexOf(text, consumed) >= 0);
        return read(received.indexOf(text, consumed) + text.length() - consumed).toLatin1();
    }

    /** Waits for so many more bytes, and returns them. */
    public Bytes read(int length) {
        return read(length, Wait.PATIENCE);
    }

    public synchronized Bytes read(int length, Duration patience) {
        await(length + " bytes", patience, () -> received.length() - consumed >= length);
        consumed += length;
        return Bytes.latin1(received.substring(consumed - length, consumed));
    }

    /** Waits for the connection to end, and returns what had not been read. */
    public synchronized String awaitClose() {
        await("the connection to close", Wait.PATIENCE, () -> closed);
        return read(received.length() - consumed).toLatin1();
    }

    public synchronized boolean isOpen() {
        return !closed;
    }

    /** Hangs up. */
    @Override
    public void close() {
        if (isOpen()) {
            hangUp.run();
        }
    }

    /** From now on passes all that arrives to another dialogue, and hangs that up when this one ends. */
    public void relayTo(Dialogue other) {
        Unchecked.inBackground(
                "relay",
                () -> {
                    for (Bytes more = readSome(); !more.isEmpty(); more = readSome()) {
                        other.send(more);
                    }
                },
                other::close);
    }

    private synchronized Bytes readSome() {
        Wait.on(this, Wait.PATIENCE, () -> closed || received.length() > consumed);
        return read(received.length() - consumed);
    }

    synchronized void arrived(Bytes bytes) {
        received.append(bytes.toLatin1());
        notifyAll();
    }

    synchronized void ended() {
        closed = true;
        notifyAll();
    }

    private void readAll(InputStream in) throws IOException {
        byte[] buffer = new byte[8192];
        for (int length = in.read(buffer); length >= 0; length = in.read(buffer)) {
            arrived(Bytes.copyOf(buffer, 0, length));
        }
    }

    private void await(String what, Duration patience, BooleanSupplier condition) {
        Wait.on(this, patience, () -> closed || condition.getAsBoolean());
        if (!condition.getAsBoolean()) {
            String unread = received.substring(Math.max(consumed, received.length() - SHOWN));
            throw new AssertionError("waited for " + what + (closed ? ", but the connection closed; " : "; ")
                    + (received.length() - consumed) + " bytes unread: " + AirText.display(Bytes.latin1(unread)));
        }
    }
}
