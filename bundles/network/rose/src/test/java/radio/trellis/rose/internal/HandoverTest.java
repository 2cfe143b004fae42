package radio.trellis.rose.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Message;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.Terminal;

class HandoverTest {
    @Property(seed = "8", tries = 4)
    void aTransferSurvivesUpdatesOfEverySwitchAtAnyMoment(@ForAll long seed) {
        Line line = new Line(seed, 9600);
        line.westTrunk.loss(0.05);
        line.east.echoAt("call:N0BBS");
        Terminal caller = line.west.node.dial(Line.TO_BBS);
        Bytes file = Site.noise(20_000, seed);
        caller.send(file);
        Random random = new Random(seed);
        for (int i = 0;
                i < 100_000
                        && caller.receivedLength() < file.length()
                        && caller.closeReason().isEmpty();
                i++) {
            Site site = line.all().get(random.nextInt(3));
            site.stop();
            line.world.runFor(Duration.ofMillis(random.nextInt(300)));
            site.start();
            line.world.runFor(Duration.ofMillis(random.nextInt(1000)));
        }
        assertEquals(file, caller.received());

        caller.close();
        for (int i = 0; i < 20; i++) {
            line.all().forEach(Site::start);
            line.world.runFor(Duration.ofMillis(100));
        }
        assertEquals(CloseReason.NORMAL, caller.awaitClose());
        line.assertNoCallIsLeft();
    }

    /** Whatever is lost, no message is damaged or out of order, and every gap is marked. */
    @Property(seed = "9", tries = 10)
    void resetsAnywhereDuringUpdatesLeaveNoUnmarkedGap(@ForAll long seed) {
        Line line = new Line(seed, 9600);
        Answerer bbs = line.east.node.listen("rose:N0BBS?resets=yes");
        Terminal caller = line.west.node.dial(Line.TO_BBS + "?resets=yes").awaitOpen();
        List<Terminal> ends = List.of(caller, bbs.accept());
        List<Message> sent = IntStream.range(0, 60)
                .mapToObj(i -> Message.stream(Site.noise(10 + 17 * i, i)))
                .toList();
        ends.forEach(end -> sent.forEach(end::send));
        Random random = new Random(seed);
        for (int i = 0; i < 12; i++) {
            line.all().get(random.nextInt(3)).resetCalls();
            line.all().get(random.nextInt(3)).start();
            line.world.runFor(Duration.ofMillis(random.nextInt(1 << random.nextInt(15))));
        }
        line.world.runFor(Duration.ofMinutes(10));

        for (Terminal end : ends) {
            List<Integer> breaks =
                    end.resets().stream().map(Terminal.Break::messagesBefore).toList();
            int last = -1;
            for (int i = 0; i < end.messages().size(); i++) {
                int index = sent.indexOf(end.messages().get(i));
                assertTrue(index == last + 1 || (index > last && breaks.contains(i)), index + " after " + last);
                last = index;
            }
        }
        caller.send("still up");
        ends.get(1).expect("still up");
    }

    @Test
    void callsEndWhenTheirNeighbourLeavesTheConfiguration() {
        Line line = new Line(1, 0);
        Answerer bbs = line.east.node.listen("call:N0BBS");
        Terminal caller = line.west.node.dial(Line.TO_BBS).awaitOpen();

        line.middle.neighbours.remove(1);
        line.middle.start();

        assertEquals(CloseReason.Kind.FAILED, caller.awaitClose().kind());
        assertEquals(CloseReason.Kind.FAILED, bbs.accept().awaitClose().kind());
        line.assertNoCallIsLeft();
    }

    @Test
    void callsEndWhenNoSuccessorComes() {
        Line line = new Line(1, 0);
        line.east.echoAt("call:N0BBS");
        Terminal caller = line.west.node.dial(Line.TO_BBS).awaitOpen();
        line.middle.stop();
        assertEquals(CloseReason.failed("0900 - A link is out of order"), caller.awaitClose());
    }
}
