package radio.trellis.api.text;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class StackTracesTest {
    @Test
    void theRootCauseIsTheInnermostExceptionAndNeverOneThatWasSuppressed() {
        Exception inner = new IOException("no disk");
        inner.addSuppressed(new IllegalStateException("closing", new IOException("aside")));

        assertEquals("java.io.IOException: no disk", rootCause(inner));
        assertEquals("java.io.IOException: no disk", rootCause(new Exception("a", new Exception("b", inner))));
    }

    private static String rootCause(Exception thrown) {
        StringWriter printed = new StringWriter();
        thrown.printStackTrace(new PrintWriter(printed));
        return StackTraces.rootCause(printed.toString());
    }
}
