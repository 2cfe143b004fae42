package radio.trellis.monitor.internal;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import radio.trellis.api.frame.Frame;

class ModulusGuessTest {
    /** Text at either modulus. */
    private static final Frame AMBIGUOUS = Frames.response("00 f0 f0 41");

    private final ModulusGuess guess = new ModulusGuess();

    @Test
    void followsTheLatestSetUpOnThatPort() {
        guess.follow("vhf", Frames.command("7f"));
        assertTrue(guess.follow("vhf", AMBIGUOUS));
        assertFalse(guess.follow("uhf", AMBIGUOUS));
        guess.follow("vhf", Frames.command("3f"));
        assertFalse(guess.follow("vhf", AMBIGUOUS));
    }

    @Test
    void joinsALinkThatIsAlreadyUp() {
        assertTrue(guess.follow("vhf", Frames.command("00 08 f0 41")));
        assertFalse(guess.follow("vhf", Frames.command("00 f0 41")));
        guess.follow("vhf", Frames.command("01 02"));
        assertTrue(guess.follow("vhf", AMBIGUOUS));
    }

    @Test
    void forgetsTheLinkHeardLongestAgo() {
        guess.follow("idle", Frames.command("7f"));
        guess.follow("busy", Frames.command("7f"));
        for (int i = 0; i < ModulusGuess.MAX_LINKS; i++) {
            guess.follow("port" + i, Frames.command("7f"));
            assertTrue(guess.follow("busy", AMBIGUOUS));
        }
        assertFalse(guess.follow("idle", AMBIGUOUS));
    }
}
