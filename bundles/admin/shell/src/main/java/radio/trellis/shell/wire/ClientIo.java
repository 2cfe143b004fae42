package radio.trellis.shell.wire;

import java.io.IOException;

/** Where a command's output goes and its input comes from, on the client's side. */
public interface ClientIo {
    void output(byte[] bytes) throws IOException;

    default void error(byte[] bytes) throws IOException {
        output(bytes);
    }

    /**
     * Waits for a line, on a thread that is interrupted when the command ends.
     *
     * @return the line with its line end; no bytes at the end of input
     */
    default byte[] input() throws IOException, InterruptedException {
        return new byte[0];
    }

    /** Whether a person is typing the input. */
    default boolean isTerminal() {
        return false;
    }
}
