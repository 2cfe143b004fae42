package radio.trellis.cosi.internal.session;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.cosi.Capture;
import radio.trellis.cosi.internal.session.Indication.Kind;

class SessionTest {
    private static final int RESUMABLE = Session.HALF_DUPLEX | Session.MINOR_SYNC | Session.ACTIVITIES;

    private final List<Bytes> out = new ArrayList<>();
    private final Session session = new Session(out::add, RESUMABLE);

    private List<Indication> answer(List<Bytes> messages) {
        List<Indication> all = new ArrayList<>();
        for (Bytes message : messages) {
            for (Indication told : session.receive(message)) {
                all.add(told);
                switch (told.kind()) {
                    case CONNECT -> session.accept(Bytes.EMPTY);
                    case SYNC -> session.activities().confirmSync(told.number());
                    case ACTIVITY_ENDED -> session.activities().confirmEnd();
                    case FINISH -> session.disconnect(Bytes.EMPTY);
                    case TOKENS_WANTED -> session.give(told.number());
                    default -> {}
                }
            }
        }
        return all;
    }

    @Test
    void answersAResumedActivityByteForByteAsIsodeDoes() throws IOException {
        Capture capture = Capture.of("answers-resume");
        List<Indication> told = answer(Capture.messages(capture.initiator()));
        assertEquals(Capture.messages(capture.responder()), out);
        assertEquals(new Indication(Kind.ACTIVITY_RESUMED, Bytes.latin1("file1"), 7), told.get(1));
    }

    @Test
    void resumesAnActivityAndTakesIsodesAnswers() throws IOException {
        Capture capture = Capture.of("answers-resume");
        Iterator<Bytes> answers = Capture.messages(capture.responder()).iterator();
        session.connect(Bytes.EMPTY);
        assertEquals(Kind.ACCEPTED, session.receive(answers.next()).get(0).kind());
        session.activities().resume(Bytes.latin1("file1"), 7, Bytes.latin1("file2"));
        assertEquals(8, session.activities().sync());
        assertEquals(List.of(Indication.of(Kind.SYNC_CONFIRMED, 8)), session.receive(answers.next()));
        session.activities().interrupt();
        assertEquals(
                Kind.INTERRUPT_CONFIRMED, session.receive(answers.next()).get(0).kind());
        session.activities().start(Bytes.latin1("file3"));
        session.activities().sync();
        session.receive(answers.next());
        session.activities().end();
        assertEquals(List.of(Indication.of(Kind.END_CONFIRMED, 2)), session.receive(answers.next()));
        session.finish(Bytes.EMPTY);
        assertEquals(Kind.RELEASED, session.receive(answers.next()).get(0).kind());
        assertEquals(Capture.messages(capture.initiator()).subList(2, 8), out.subList(2, 8));
    }

    /** The rest of that capture uses expedited data and resynchronisation, which this end declines. */
    @Test
    void followsIsodesFirstActivityInHalfDuplex() throws IOException {
        List<Indication> told =
                answer(Capture.messages(Capture.of("session").initiator()).subList(0, 6));
        assertEquals(
                List.of(
                        Kind.CONNECT,
                        Kind.ACTIVITY_STARTED,
                        Kind.DATA,
                        Kind.TOKENS_GIVEN,
                        Kind.TOKENS_WANTED,
                        Kind.ACTIVITY_ENDED),
                told.stream().map(Indication::kind).toList());
        assertEquals(Bytes.latin1("one\n\0"), told.get(2).data());
        assertEquals(List.of(Bytes.hex("0103100101"), Bytes.hex("02002a032a0131")), out.subList(1, 3));
    }

    @Test
    void onlyTheHolderOfTheTokenSends() throws IOException {
        answer(Capture.messages(Capture.of("session").initiator()).subList(0, 2));
        assertThrows(IllegalStateException.class, () -> session.send(Bytes.of(1)));
        answer(List.of(Bytes.hex("0103100101")));
        assertEquals(
                Kind.PROTOCOL_ERROR,
                session.receive(Bytes.hex("0100010041")).get(0).kind());
        assertEquals(Bytes.hex("1903110105"), out.get(1));
    }
}
