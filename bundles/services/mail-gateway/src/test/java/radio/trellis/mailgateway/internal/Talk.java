package radio.trellis.mailgateway.internal;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.Base64;

/** A mail program played line by line. */
final class Talk implements AutoCloseable {
    private final Socket socket;
    private final BufferedReader in;

    Talk(int port, String greeting) throws IOException {
        socket = new Socket(InetAddress.getLoopbackAddress(), port);
        socket.setSoTimeout(120_000);
        in = new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8));
        expect(greeting);
    }

    static String base64(String text) {
        return Base64.getEncoder().encodeToString(text.getBytes(StandardCharsets.UTF_8));
    }

    Talk send(String text) throws IOException {
        socket.getOutputStream().write(text.getBytes(StandardCharsets.UTF_8));
        return this;
    }

    Talk expect(String start) throws IOException {
        String line = String.valueOf(in.readLine());
        assertTrue(line.startsWith(start), "expected " + start + " but got " + line);
        return this;
    }

    Talk ask(String line, String answer) throws IOException {
        return send(line + "\r\n").expect(answer);
    }

    Talk smtpLogin(String call) throws IOException {
        return ask("HELO test", "250").ask("AUTH PLAIN " + base64("\0" + call + "\0secret"), "235");
    }

    Talk pop3Login(String call) throws IOException {
        return ask("USER " + call, "+OK").ask("PASS secret", "+OK");
    }

    Talk beginMessage(String to) throws IOException {
        return ask("MAIL FROM:<any@example.org>", "250")
                .ask("RCPT TO:<" + to + ">", "250")
                .ask("DATA", "354");
    }

    /** A POP3 answer's lines, up to its dot. */
    String rest() throws IOException {
        StringBuilder text = new StringBuilder();
        for (String line = in.readLine(); !line.equals("."); line = in.readLine()) {
            text.append(line.startsWith(".") ? line.substring(1) : line).append("\r\n");
        }
        return text.toString();
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
