package radio.trellis.shell.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.service.Running;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

class ConversationTest {
    private final Simulation world = new Simulation(1);
    private final SimulatedNode node = world.node("N0NOD");
    private final Answerer answerer = node.listen("call:N0BBS");
    private final List<Conversation.Event> events = new ArrayList<>();
    private final Running<Conversation> talk =
            node.start("connect", scope -> new Conversation(scope, Address.parse("call:N0BBS"), events::add));
    private final Terminal far = answerer.accept();

    @Test
    void aScriptHangsUpOnlyAfterAllIsTakenAndTheAnswerHasEnded() {
        far.connection().pause();
        talk.run(it -> it.say("L", () -> it.hangUpAfter(Duration.ofSeconds(10))));
        world.runFor(Duration.ofMinutes(1));
        far.connection().resume();
        far.expect("L\r");
        world.runFor(Duration.ofSeconds(9));
        far.send("late answer\r");
        world.settle();
        talk.run(Conversation::shown);
        world.runFor(Duration.ofSeconds(9));
        assertTrue(far.connection().isOpen());

        assertEquals(CloseReason.NORMAL, far.awaitClose());
        assertEquals(new Conversation.Received(Bytes.latin1("late answer\r")), events.get(1));
    }

    @Test
    void aStalledScreenHoldsTheStationOff() {
        far.send("x".repeat(1_000_000));
        world.runFor(Duration.ofMinutes(1));

        assertEquals(2, events.size());
        assertTrue(far.connection().isOpen());
        assertFalse(far.connection().isWritable());
    }
}
