package radio.trellis.axudp.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import radio.trellis.api.frame.Fcs;
import radio.trellis.testkit.Limit;

class TunnelLimitsTest extends TunnelBench {
    @Test
    @Limit("axudp: Stations remembered on a port")
    void theStationHeardLongestAgoIsForgotten() {
        start(INET);
        IntStream.rangeClosed(0, Routes.MAX_LEARNED).forEach(i -> two.send(Fcs.append(ui("Q" + i + ">CQ"))));

        assertEquals(1001, arrivals.take(inet).size());
        assertEquals("one two", route("N0NOD>Q0"));
        assertEquals("two", route("N0NOD>Q1"));

        world.runFor(Routes.MEMORY);
        assertEquals("one two", route("N0NOD>Q1"));
    }

    @Test
    @Limit("axudp: Look-ups of a peer's name")
    void strangersCannotHurryTheLookUps() {
        dns.put("far.invalid", "127.0.0.4");
        start(AxudpSettings.defaults("inet", LISTEN, List.of(PeerAddress.parse("N0FAR@far.invalid:3"))));

        for (int second = 0; second < 100; second++) {
            third.send(Fcs.append(ui("Q2USR>CQ")));
            world.runFor(Duration.ofSeconds(1));
        }

        assertEquals(4, lookUps);
    }
}
