package radio.trellis.ax25.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.testkit.Terminal;

class TransferTest {
    @Test
    void dataCrossesBothWaysAndACloseFlushesIt() {
        for (int bitrate : new int[] {0, 1200, 9600}) {
            for (double loss : new double[] {0, 0.2}) {
                Pair pair = new Pair(1, bitrate);
                Terminal caller = pair.call();
                Terminal called = pair.answerer.accept();
                pair.channel.loss(loss);
                Bytes data = Pair.random(1, 40_000);
                called.send(data);
                caller.send(data);
                assertEquals(data, caller.read(data.length()));
                caller.close();
                assertEquals(data, called.read(data.length()));
                assertEquals(CloseReason.NORMAL, called.awaitClose());
                assertEquals(CloseReason.NORMAL, caller.awaitClose());
            }
        }
    }
}
