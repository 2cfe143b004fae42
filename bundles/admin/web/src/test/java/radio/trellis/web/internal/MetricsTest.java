package radio.trellis.web.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class MetricsTest {
    @Test
    void aLabelCannotEndItsQuotesOrItsLine() {
        assertEquals("name=\"a\\\"b\\\\<0x0a>\"", Metrics.label("name", "a\"b\\\n"));
    }
}
