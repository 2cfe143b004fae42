package radio.trellis.shell.internal;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import org.apache.felix.service.command.Process;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.text.TextFiles;
import radio.trellis.shell.wire.Wire;

/**
 * The streams of the Gogo command that runs on this thread, as UTF-8 whatever the locale.
 *
 * @param piped whether the input comes from another command or a file, rather than from the client
 */
record CommandIo(InputStream in, PrintStream out, PrintStream err, boolean piped) {
    static CommandIo current() {
        Process process = Process.Utils.current();
        return new CommandIo(new BufferedInputStream(process.in()), process.out(), process.err(), !process.isTty(0));
    }

    /**
     * The next line without its end, or nothing at the end of input.
     *
     * @throws IOException also if the line is longer than the shell's protocol carries
     */
    Optional<String> readLine() throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        int octet = in.read();
        if (octet < 0) {
            return Optional.empty();
        }
        for (; octet >= 0 && octet != '\n'; octet = in.read()) {
            if (line.size() == Wire.MAX_LENGTH) {
                throw new IOException(Wire.TOO_LONG);
            }
            line.write(octet);
        }
        String text = TextFiles.decode(Bytes.copyOf(line.toByteArray()));
        return Optional.of(text.endsWith("\n") ? text.substring(0, text.length() - 1) : text);
    }

    /** False once nobody reads the output. */
    boolean print(String text) {
        out.writeBytes(text.getBytes(StandardCharsets.UTF_8));
        return !out.checkError();
    }

    boolean println(String line) {
        return print(line + "\n");
    }
}
