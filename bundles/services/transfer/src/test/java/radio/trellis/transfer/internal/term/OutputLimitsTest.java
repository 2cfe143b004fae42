package radio.trellis.transfer.internal.term;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.OutputStream;
import java.io.PrintStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import radio.trellis.testkit.Limit;

class OutputLimitsTest {
    @Test
    @Limit("transfer: Text waiting for a terminal's screen")
    void aTerminalWhoseOutputIsNotReadIsEnded() {
        TermCommand.Output output = new TermCommand.Output(false);
        IntStream.range(0, 1024).forEach(i -> output.show("x".repeat(4096 - 64)));
        assertFalse(output.end.isDone());
        output.show("one more");
        assertEquals(
                "the output is not being read",
                assertThrows(
                                IllegalStateException.class,
                                () -> output.printTo(new PrintStream(OutputStream.nullOutputStream())))
                        .getMessage());
    }
}
