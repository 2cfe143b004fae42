package radio.trellis.soak.script;

import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.text.AirText;

/** A script's end of a connection. Text is a byte a character. */
public final class Line {
    private final Script script;
    private final Consumer<String> out;
    private final StringBuilder unread = new StringBuilder();
    private @Nullable String ended;

    public Line(Script script, Consumer<String> out) {
        this.script = script;
        this.out = out;
    }

    /** Sends at once; every other method here that returns a line adds a step. */
    public void write(String text) {
        out.accept(text);
    }

    public Line send(String text) {
        script.then(() -> write(text));
        return this;
    }

    public Line expect(String text) {
        return expect(text, read -> {});
    }

    /** Waits for some text, and passes on all that was unread up to its end. */
    public Line expect(String text, Consumer<String> reader) {
        script.await(
                () -> "'" + AirText.display(text) + "' after '" + shown() + "'",
                () -> unread.indexOf(text) >= 0 || failIfEnded());
        script.then(() -> reader.accept(take(unread.indexOf(text) + text.length())));
        return this;
    }

    /** The next bytes must be these. */
    public Line receive(String expected) {
        script.await(
                () -> expected.length() + " bytes, of which " + unread.length() + " came",
                () -> unread.length() >= expected.length() || ended != null || hasGoneWrong(expected));
        script.then(() -> {
            String arrived = take(Math.min(unread.length(), expected.length()));
            int same = Arrays.mismatch(expected.toCharArray(), arrived.toCharArray());
            // A node that loses the rest of the path may say so in words.
            if (same >= 0
                    && (same == arrived.length() || arrived.substring(same).matches("[\\r\\n -~]* [\\r\\n -~]{8,}"))) {
                throw new AssertionError("cut short: " + AirText.display(arrived.substring(same)) + " (" + ended + ")");
            }
            Damage.check("a block", expected, arrived);
            script.carried(expected.length());
        });
        return this;
    }

    public void arrived(String text) {
        unread.append(text);
        script.wake();
    }

    public void ended(String why) {
        ended = why;
        script.wake();
    }

    /** A block that lacks bytes in its middle never reaches its length, and must not pass for one that was cut short. */
    private boolean hasGoneWrong(String expected) {
        int same = Arrays.mismatch(expected.toCharArray(), unread.toString().toCharArray());
        return !unread.substring(same).matches("[\\r\\n!-~]{0,40}( [\\r\\n -~]*)?");
    }

    private boolean failIfEnded() {
        if (ended != null) {
            throw new AssertionError("the connection ended (" + ended + ") after '" + shown() + "'");
        }
        return false;
    }

    private String shown() {
        return AirText.display(unread.substring(Math.max(0, unread.length() - 200)));
    }

    private String take(int length) {
        String taken = unread.substring(0, length);
        unread.delete(0, length);
        return taken;
    }
}
