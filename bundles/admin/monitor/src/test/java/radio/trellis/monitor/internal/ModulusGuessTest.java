package radio.trellis.monitor.internal;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.monitor.ModulusGuess;
import radio.trellis.api.monitor.MonitoredFrame;

class ModulusGuessTest {
    /** Text at either modulus. */
    private static final Frame AMBIGUOUS = Frames.response("00 f0 f0 41");

    private final ModulusGuess guess = new ModulusGuess();

    @Test
    void followsTheLatestSetUpOnThatPort() {
        follow("vhf", Frames.command("7f"));
        assertTrue(follow("vhf", AMBIGUOUS));
        assertFalse(follow("uhf", AMBIGUOUS));
        follow("vhf", Frames.command("3f"));
        assertFalse(follow("vhf", AMBIGUOUS));
    }

    @Test
    void joinsALinkThatIsAlreadyUp() {
        assertTrue(follow("vhf", Frames.command("00 08 f0 41")));
        assertFalse(follow("vhf", Frames.command("00 f0 41")));
        follow("vhf", Frames.command("01 02"));
        assertTrue(follow("vhf", AMBIGUOUS));
    }

    /** Whether an I frame is taken for modulo 128. */
    private boolean follow(String port, Frame frame) {
        guess.observe(port, frame);
        return guess.takeApart(port, frame).equals(MonitoredFrame.of(frame, true));
    }
}
