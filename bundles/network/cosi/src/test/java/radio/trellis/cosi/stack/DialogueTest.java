package radio.trellis.cosi.stack;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.cosi.ber.Ber;

/** Tokens and activities, as a plugin uses them. */
class DialogueTest {
    private static final Bytes FILE = Bytes.latin1("file");

    @Test
    void inHalfDuplexTheTurnGoesToWhoeverHasSomethingToSay() {
        Pair pair = new Pair(Pair.PLAIN.inHalfDuplex());
        pair.caller.invoke(Pair.ECHO, Ber.NULL);
        assertEquals("perform, given [DATA]", pair.called.news());
        assertEquals("result", pair.caller.news());
        assertFalse(pair.caller.association().tokens().isHeld(Token.DATA));

        pair.caller.association().release();
        assertEquals("given [DATA], released", pair.caller.news());
        assertEquals("released", pair.called.news());
    }

    @Test
    void anAnswerWaitsForATurnThatIsKeptEvenThroughAnUpgrade() {
        Pair pair = new Pair(Pair.PLAIN.inHalfDuplex());
        pair.caller.yielded.clear();
        pair.caller.invoke(Pair.ECHO, Ber.NULL);
        assertEquals("", pair.caller.news());
        pair.called.upgrade();
        pair.caller.association().tokens().give(Set.of(Token.DATA));
        assertEquals("result", pair.caller.news());
        assertThrows(
                IllegalStateException.class,
                () -> pair.caller.association().tokens().give(Set.of(Token.DATA)));
    }

    @Test
    void anActivityIsResumedOnALaterAssociation() {
        Pair pair = new Pair(Pair.PLAIN.withActivities());
        Activities first = pair.caller.association().activities();
        first.start(FILE);
        pair.caller.invoke(Pair.ECHO, Ber.NULL);
        assertEquals(1, first.checkpoint());
        assertEquals("begun file at 0, perform, reached 1", pair.called.news());
        assertEquals("result, confirmed 1", pair.caller.news());
        pair.caller.association().abort("lost");

        pair.dial().activities().resume(FILE, 1);
        pair.caller.upgrade();
        pair.called.upgrade();
        Activities second = pair.caller.association().activities();
        assertEquals(2, second.checkpoint());
        second.end();
        assertFalse(second.isFree());
        pair.caller.invoke(Pair.ECHO, Ber.NULL);
        assertEquals("the peer aborted, begun file at 1, reached 2, ended, perform", pair.called.news());
        assertEquals("lost, confirmed 2, closed, result", pair.caller.news());
        assertTrue(second.isFree());
    }

    @Test
    void theCalledEndBeginsAnActivityOnceItHasTheTokensAndAnInterruptBringsThemAllBack() {
        Pair pair = new Pair(Pair.PLAIN.inHalfDuplex().withActivities());
        Association called = pair.called.association();
        assertThrows(IllegalStateException.class, () -> called.activities().start(FILE));
        pair.caller.yielded.addAll(Set.of(Token.values()));
        called.tokens().ask(Set.of(Token.values()));
        assertEquals("given [DATA, SYNC, ACTIVITY]", pair.called.news());

        called.activities().start(FILE);
        pair.called.invoke(Pair.ECHO, Ber.NULL);
        assertEquals("result", pair.called.news());
        assertThrows(IllegalStateException.class, () -> called.activities().checkpoint());
        called.activities().interrupt();
        assertEquals("begun file at 0, perform, given [DATA], interrupted", pair.caller.news());
        assertTrue(called.activities().isFree());
    }

    @Test
    void aReleaseWaitsForTheActivity() {
        Pair pair = new Pair(Pair.PLAIN.withActivities());
        Association association = pair.caller.association();
        association.activities().start(FILE);
        association.release();
        assertEquals("", pair.caller.news());
        association.activities().end();
        assertEquals("closed, released", pair.caller.news());
    }

    @Test
    void anAssociationOpensOnlyWithAllThatItsProfileAsks() {
        assertEquals(
                "the peer does not serve this application",
                new Pair(Pair.PLAIN.withActivities(), Pair.PLAIN).caller.news());
        for (Profile other : List.of(Pair.PLAIN.withActivities(), Pair.PLAIN.inHalfDuplex())) {
            assertEquals("the association was refused", new Pair(Pair.PLAIN, other).caller.news());
        }
    }
}
