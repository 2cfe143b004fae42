package radio.trellis.suite.harness;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import radio.trellis.api.common.Bytes;

/** Either end of KISS over TCP. It shares no code with the node's driver, so that they cannot share a fault. */
public final class KissSocket implements Equipment {
    public static final int DATA = 0x00;
    public static final int ACKMODE = 0x0C;

    private static final int FEND = 0xC0;
    private static final int FESC = 0xDB;
    private static final int TFEND = 0xDC;
    private static final int TFESC = 0xDD;

    private final Socket socket;
    private final InputStream in;

    public KissSocket(Socket socket) {
        this.socket = socket;
        this.in = Unchecked.get(() -> {
            socket.setTcpNoDelay(true);
            return new BufferedInputStream(socket.getInputStream());
        });
    }

    /** A command byte and what follows it, as they go on the wire. */
    public static Bytes encode(int command, Bytes content) {
        ByteArrayOutputStream wire = new ByteArrayOutputStream();
        wire.write(FEND);
        for (byte next : Bytes.of(command).concat(content).toArray()) {
            int octet = Byte.toUnsignedInt(next);
            if (octet == FEND || octet == FESC) {
                wire.write(FESC);
                wire.write(octet == FEND ? TFEND : TFESC);
            } else {
                wire.write(octet);
            }
        }
        wire.write(FEND);
        return Bytes.copyOf(wire.toByteArray());
    }

    /** Blocks for the next frame, whose first byte is its command. */
    public Bytes read() throws IOException {
        ByteArrayOutputStream frame = new ByteArrayOutputStream();
        for (int octet = in.read(); octet >= 0; octet = in.read()) {
            if (octet == FESC) {
                frame.write(in.read() == TFEND ? FEND : FESC);
            } else if (octet != FEND) {
                frame.write(octet);
            } else if (frame.size() > 0) {
                return Bytes.copyOf(frame.toByteArray());
            }
        }
        throw new IOException("the KISS connection closed");
    }

    /** Writes bytes as they are, and returns false if the other end has gone. */
    public synchronized boolean write(Bytes wire) {
        try {
            socket.getOutputStream().write(wire.toArray());
            return true;
        } catch (IOException gone) {
            return false;
        }
    }

    @Override
    public void close() {
        Unchecked.run(socket::close);
    }
}
