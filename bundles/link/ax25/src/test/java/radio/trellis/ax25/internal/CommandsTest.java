package radio.trellis.ax25.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.junit.jupiter.api.Test;
import radio.trellis.testkit.Terminal;

class CommandsTest {
    @Test
    void linksShowsWhatIsGoingOn() {
        Pair pair = new Pair(1, 9600);
        Goodput.of(pair, 32_768, channel -> {});
        pair.world.runFor(Duration.ofMillis(200));
        List<String> row = pair.networkA.call(Ax25Network::links).rows().get(0);
        assertEquals(
                List.of("vhf", "N0AAA", "N0BBB", "connected", "128", "multi-SREJ", "63", "256"), row.subList(0, 8));
        assertEquals(List.of("0", "0", "32768", "0"), row.subList(9, 13));
        assertEquals(8600, Integer.parseInt(row.get(13)), 1000);
    }

    @Test
    void disconnectTellsBothEnds() {
        Script script = new Script();
        Terminal user = script.acceptV20();
        assertEquals(
                "there is no link to Q3XYZ; see ax25:links",
                assertThrows(
                                IllegalArgumentException.class,
                                () -> script.network.call(ax25 -> ax25.disconnect("Q3XYZ")))
                        .getMessage());
        assertEquals("Disconnecting vhf/Q2USR from N0NOD", script.network.call(ax25 -> ax25.disconnect("1/q2usr")));
        script.expect("DISC P");
        assertEquals("disconnected by the sysop", user.awaitClose().detail());
    }

    @Test
    void testIsEchoedWithOrWithoutALink() {
        Script script = new Script();
        script.send("TEST P 0102").expect("TEST F 0102").acceptV22();
        script.send("TEST P 03").expect("TEST F 03");
    }

    @Test
    void testReportsEachKindOfAnswer() {
        Map.of(
                        "TEST F 4142",
                        "echoing all 2 bytes",
                        "TEST F",
                        "without the data",
                        "FRMR F f30001",
                        "with FRMR: it does not do TEST")
                .forEach((answer, words) -> {
                    Script script = new Script();
                    CompletableFuture<String> result = script.network.call(ax25 -> ax25.test("vhf/Q2USR", 2));
                    script.expect("TEST P 4142").send(answer).expectSilence(1);
                    assertTrue(result.getNow("").matches("Q2USR answered in 2\\d\\dms, " + words), result.getNow(""));
                });
    }

    @Test
    void anUnansweredTestFails() {
        Script script = new Script();
        CompletableFuture<String> result = script.network.call(ax25 -> ax25.test("Q2USR", 0));
        script.world.runUntil(result::isDone);
        assertTrue(String.valueOf(
                        assertThrows(ExecutionException.class, result::get).getMessage())
                .contains("Q2USR did not answer TEST in 20s"));
    }

    @Test
    void aPortsSectionOverridesOnlyWhatItNames() {
        LinkSettings port =
                LinkSettings.DEFAULTS.with(Map.of("retries", 4, "paclen", 128)).with(Map.of("paclen", 64));
        assertEquals(List.of(64, 4, 63), List.of(port.paclen(), port.retries(), port.window()));
    }
}
