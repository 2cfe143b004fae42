package radio.trellis.cosi.internal.transport;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;

class TransportConnectionTest {
    private static final class End implements TransportConnection.Effects {
        final Deque<Bytes> out = new ArrayDeque<>();
        final List<Bytes> delivered = new ArrayList<>();
        TransportConnection connection;
        String ended = "";

        End(boolean initiator) {
            connection = new TransportConnection(this, initiator, initiator ? 1 : 2, true);
        }

        @Override
        public void transmit(Bytes tpdu) {
            out.add(tpdu);
        }

        @Override
        public void deliver(Bytes message) {
            delivered.add(message);
        }

        @Override
        public void ended(String reason) {
            ended = reason;
        }
    }

    private static void exchange(End one, End other, int steps) {
        for (int i = 0; i < steps && !(one.out.isEmpty() && other.out.isEmpty()); i++) {
            Optional.ofNullable(one.out.poll()).ifPresent(other.connection::receive);
            Optional.ofNullable(other.out.poll()).ifPresent(one.connection::receive);
        }
    }

    @Property(seed = "2", tries = 40)
    void messagesArriveOnceAndInOrderThroughResetsAndHandovers(@ForAll long seed) {
        Random random = new Random(seed);
        End caller = new End(true);
        End called = new End(false);
        caller.connection.connect(Map.of());
        exchange(caller, called, 9);
        List<Bytes> sent = new ArrayList<>();
        for (int i = 0; i < 150; i++) {
            byte[] message = new byte[1 + random.nextInt(3000)];
            random.nextBytes(message);
            sent.add(Bytes.copyOf(message));
            boolean reset = random.nextInt(8) == 0;
            for (End end : List.of(caller, called)) {
                end.connection.send(Bytes.copyOf(message));
                if (reset) {
                    end.out.clear();
                    end.connection = new TransportConnection(end, end.connection.save());
                    end.connection.resynchronise();
                }
            }
            exchange(caller, called, random.nextInt(6));
        }
        exchange(caller, called, 10_000);
        assertEquals(sent, called.delivered);
        assertEquals(sent, caller.delivered);
        caller.connection.disconnect();
        exchange(caller, called, 9);
        assertEquals("disconnected disconnected", caller.ended + " " + called.ended);
    }

    @Test
    void aLostConfirmIsRepeated() {
        End caller = new End(true);
        End called = new End(false);
        caller.connection.connect(Map.of());
        called.connection.receive(caller.out.remove());
        assertEquals(Bytes.hex("0cd00001000210c0010ac60100"), called.out.remove());
        called.connection.resynchronise();
        caller.connection.resynchronise();
        exchange(caller, called, 9);
        assertTrue(caller.connection.isFlowing() && called.connection.isFlowing());
    }

    @Test
    void anUnknownTypeGetsAnError() {
        End called = new End(false);
        called.connection.receive(Bytes.hex("023000"));
        assertEquals(Bytes.hex("0870000002c1020230"), called.out.remove());
        assertEquals("TPDU type 30 is not in use", called.ended);
    }
}
