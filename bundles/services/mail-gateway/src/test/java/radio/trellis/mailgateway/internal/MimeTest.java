package radio.trellis.mailgateway.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import jakarta.mail.MessagingException;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.mail.Attachment;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.mailgateway.internal.mime.MimeReader;
import radio.trellis.mailgateway.internal.mime.MimeWriter;
import radio.trellis.testkit.Limit;

class MimeTest {
    private static final MimeWriter WRITER = new MimeWriter(Bench.ADDRESSES);

    @Property(seed = "1", tries = 60)
    void anyTextAndFileSurvive(@ForAll("words") String subject, @ForAll("lines") String body, @ForAll byte[] content)
            throws IOException, MessagingException {
        Letter letter = Bench.letter("N0USR")
                .subject(subject)
                .body(body)
                .attach(subject, Bytes.copyOf(content))
                .build();
        assertEquals(letter, read(WRITER.bytes(letter)));
    }

    @Provide
    Arbitrary<String> words() {
        return Arbitraries.strings().withChars("aé Я中\";*").ofMaxLength(120).map(text -> "<" + text + ">");
    }

    @Provide
    Arbitrary<String> lines() {
        return Arbitraries.strings().withChars("aé Я中.\n\0=_-").ofMaxLength(300);
    }

    @Test
    void radioTextNeverBecomesAHeader() throws IOException {
        String trick = "x\r\nBcc: eve@example.com\r\n\r\n--=_part\nX-Evil: 1";
        Letter letter = Bench.letter("N0USR", "Q2USR")
                .id("A>B")
                .subject(trick)
                .attach(trick, Bytes.EMPTY)
                .property("X-Evil", trick)
                .trace(trick)
                .build();
        String written = WRITER.bytes(letter).toLatin1();
        assertEquals(
                List.of(),
                written.lines().filter(line -> line.matches("(Bcc|X-Evil).*")).toList());
        assertEquals(3, written.lines().filter(line -> line.startsWith("--")).count());
        assertTrue(written.contains("Message-ID: <A=B@radio.invalid>"), written);
    }

    @Test
    void ofAlternativesThePlainOneIsKeptInItsOwnCharset() throws IOException, MessagingException {
        Letter letter = read(Bytes.latin1("""
                Subject: =?koi8-r?b?8NLJ18XU?=
                Importance: High
                Content-Type: multipart/alternative; boundary=b

                --b
                Content-Type: text/plain; charset=windows-1251

                \u00cf\u00f0\u00e8\u00e2\u00e5\u00f2
                --b
                Content-Type: text/html

                <p>
                --b--
                """));
        assertEquals(
                "Привет Привет PRIORITY []",
                letter.subject() + " " + letter.body() + " " + letter.priority() + " " + letter.attachments());
    }

    @Test
    @Limit({"mail-gateway: Parts of an e-mail"})
    void whatIsNotPlainTextIsAttachedOrRefused() throws IOException, MessagingException {
        assertEquals(
                List.of(new Attachment("message.html", Bytes.utf8("<p>"))),
                read(Bytes.utf8("Content-Type: text/html\r\n\r\n<p>")).attachments());
        assertThrows(
                MessagingException.class, () -> read(Bytes.utf8("Content-Type: text/plain; charset=x-none\r\n\r\n?")));
        String deep = IntStream.range(10, 30)
                .mapToObj(level -> "Content-Type: multipart/mixed; boundary=b" + level + "\r\n\r\n--b" + level + "\r\n")
                .collect(Collectors.joining());
        assertTrue(String.valueOf(assertThrows(MessagingException.class, () -> read(Bytes.utf8(deep + "\r\nx")))
                        .getMessage())
                .contains("10 levels"));
    }

    @Test
    void everyKindOfAddressCrossesAndComesBack() {
        for (String text :
                List.of("N0USR-5", "N0USR@N0BBS.#TST.USA", "WL2K:N0USR", "WL2K:a@example.org", "a%b@example.org")) {
            MailAddress address = MailAddress.parse(text);
            assertEquals(Optional.of(address), Bench.ADDRESSES.fromInternet(Bench.ADDRESSES.toInternet(address)));
        }
    }

    private static Letter read(Bytes bytes) throws IOException, MessagingException {
        return new MimeReader(bytes, Bench.ADDRESSES)
                .letter(MailAddress.parse("N0USR"), Instant.EPOCH)
                .build();
    }
}
