package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.SplittableRandom;
import radio.trellis.api.common.Bytes;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.KissHub;

/** What the tests against real peers ask of any link. */
final class Exchanges {
    private Exchanges() {}

    /** Asks N0NOD's prompt a few things, as a user would. */
    static void usePrompt(Dialogue user, String call) {
        user.send("V\r").expect("(Trellis)");
        user.send("U\r").expect(call);
        user.send("MH\r").expect(call);
    }

    /** A user at N0NOD's prompt on a hub, who has connected onward through it. */
    static Dialogue callThroughNode(KissHub hub, String portAndCall) {
        Dialogue user = hub.station("Q2USR").connect("N0NOD").send("C " + portAndCall + "\r");
        user.expect("Connected to ");
        user.expect("\r");
        return user;
    }

    /** Sends random bytes from both ends at once, and compares them on arrival. */
    static void passRandomBytesBothWays(Dialogue one, Dialogue other, int length) {
        Bytes there = randomBytes(1, length);
        Bytes back = randomBytes(2, length);
        one.send(there);
        other.send(back);
        assertEquals(there, other.read(length));
        assertEquals(back, one.read(length));
    }

    static Bytes randomBytes(long seed, int length) {
        byte[] bytes = new byte[length];
        new SplittableRandom(seed).nextBytes(bytes);
        return Bytes.copyOf(bytes);
    }

    static void assertContains(String text, String whole) {
        assertTrue(whole.contains(text), () -> "'" + text + "' is not in:\n" + whole);
    }
}
