package radio.trellis.soak.traffic;

import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.Address;
import radio.trellis.soak.script.Damage;
import radio.trellis.soak.script.Line;
import radio.trellis.soak.script.Script;

/** Post that mail programs send by SMTP and fetch by POP3. */
final class ProgramPost extends Post {
    private static final Pattern LETTER = Pattern.compile("(?s)Subject: (\\w+).*noise\\.bin.*?\r\n\r\n(.*?)\r\n--");

    private final Address smtp;
    private final String sender;
    private final Address pop3;
    private final String recipient;
    private final String node;

    ProgramPost(Address smtp, String sender, Address pop3, String recipient, String node) {
        this.smtp = smtp;
        this.sender = sender;
        this.pop3 = pop3;
        this.recipient = recipient;
        this.node = node;
    }

    @Override
    void submit(Script script, String subject, String content) {
        String letter = """
                Subject: %s
                MIME-Version: 1.0
                Content-Type: multipart/mixed; boundary=b

                --b

                See the file.
                --b
                Content-Disposition: attachment; filename="noise.bin"
                Content-Transfer-Encoding: base64

                %s
                --b--
                .""".replace("\n", "\r\n").formatted(subject, base64(content));
        Line line = script.dial(smtp);
        answer(line, "220");
        ask(line, "HELO soak", "250");
        ask(line, "AUTH PLAIN " + base64("\0" + sender + "\0secret"), "235");
        ask(line, "MAIL FROM:<>", "250");
        ask(line, "RCPT TO:<" + recipient + "%" + node + "@radio.invalid>", "250");
        ask(line, "DATA", "354");
        ask(line, letter, "250");
        line.send("QUIT\r\n");
    }

    @Override
    void emptyMailbox(Script script) {
        Line line = script.dial(pop3);
        answer(line, "+OK");
        ask(line, "USER " + recipient, "+OK");
        ask(line, "PASS secret", "+OK");
        line.send("STAT\r\n").expect("\r\n", status -> fetch(script, line, Integer.parseInt(status.split(" ", -1)[1])));
    }

    private void fetch(Script script, Line line, int count) {
        List<String> subjects = new ArrayList<>();
        for (int number = 1; number <= count; number++) {
            line.send("RETR " + number + "\r\n").expect("\r\n.\r\n", text -> {
                Matcher letter = LETTER.matcher(text);
                if (!letter.find()) {
                    throw new Damage("a letter has lost its form: " + text);
                }
                check(
                        script,
                        letter.group(1),
                        Bytes.copyOf(Base64.getMimeDecoder().decode(letter.group(2)))
                                .toLatin1());
                subjects.add(letter.group(1));
            });
            ask(line, "DELE " + number, "+OK");
        }
        ask(line, "QUIT", "+OK");
        script.then(() -> subjects.forEach(this::forget));
    }

    private static String base64(String bytes) {
        return Base64.getMimeEncoder().encodeToString(Bytes.latin1(bytes).toArray());
    }

    private static void ask(Line line, String command, String code) {
        answer(line.send(command + "\r\n"), code);
    }

    private static void answer(Line line, String code) {
        line.expect("\r\n", answer -> {
            if (!answer.startsWith(code)) {
                throw new AssertionError("wanted " + code + ", got " + answer.strip());
            }
        });
    }
}
