package radio.trellis.roundtable.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.service.Running;
import radio.trellis.ax25.internal.Ax25Network;
import radio.trellis.ax25.internal.Ax25Settings;
import radio.trellis.testkit.Checks;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.ScriptedStation;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

class RoundtableTest {
    private final Simulation world = new Simulation(1);
    private final RadioChannel channel = world.channel(1200);
    private final List<RadioChannel.Sent> air = channel.record();
    private final SimulatedNode hill = station("N0NOD");
    private Running<Roundtable> server = start();

    private Running<Roundtable> start() {
        return hill.start(
                "roundtable",
                scope -> new Roundtable(
                        scope, new Settings(Callsign.parse("N0NOD-6"), List.of("vhf"), List.of("Q2EOC"))));
    }

    private SimulatedNode station(String call) {
        SimulatedNode node = world.node(call);
        node.port("vhf", channel);
        node.start("ax25", scope -> new Ax25Network(scope, Ax25Settings.defaults()));
        return node;
    }

    private Terminal user(String call, String typed, String answer) {
        Terminal user = station(call).dial("ax25:vhf/N0NOD-6");
        user.send(typed);
        user.expect(answer);
        return user;
    }

    private List<String> broadcast() {
        world.runFor(Duration.ofSeconds(15));
        return air.stream()
                .map(RadioChannel.Sent::frame)
                .filter(Frame::isUi)
                .map(frame -> frame.header() + ":" + frame.uiInformation().toLatin1())
                .toList();
    }

    @Test
    void aLineGoesOutOnceAndCanBeAskedForAgainAfterAnUpgrade() {
        Terminal one = user("Q2ONE", "join net\r", "Joined NET at N0NOD-6, next line 1\r");
        Terminal two = user("Q2TWO", "JOIN NET\r\n", "next line 1\r");
        one.send("who is");
        world.runFor(Duration.ofSeconds(5));
        server.close();
        server = start();
        one.send(" there\r");
        assertEquals(List.of("NET>QST,N0NOD-6*:Q2ONE 1: who is there\r"), broadcast());
        assertTrue(two.drain().isEmpty());
        two.send("AGAIN 1\rAGAIN 2\r");
        two.expect("Q2ONE 1: who is there\rLine 2 is not kept");
    }

    @Test
    void whoListsAddressesAndThoseWaiting() {
        user("Q2ONE", "JOIN NET\r", "Joined");
        String list =
                user("Q2TWO", "CQ\rWHO\r", "Address").expect("ax25:vhf/Q2ONE").replaceAll(" +", " ");
        assertEquals("\r(CQ) Q2TWO ax25:vhf/Q2TWO\rNET Q2ONE ax25:vhf/Q2ONE", list);
    }

    @Test
    void aMemberOutOfEarshotGetsItsOwnCopy() {
        Terminal far = hill.dial("call:N0NOD-6?from=Q2FAR");
        far.send("JOIN NET\r");
        far.expect("lines follow here\r");
        user("Q2ONE", "JOIN NET\rhello\r", "Joined");
        far.expect("Q2ONE 1: hello\r");
    }

    @Test
    void aBulletinGoesOutUnchangedFromThoseAllowed() {
        user("Q2ONE", "BROADCAST\rfalse alarm\r", "You may not broadcast");
        user("Q2EOC-1", "BROADCAST ALERT\r Flood\u00ff\b\r\n" + "x".repeat(300) + "\rWHO\r/ex\r", "Broadcast ended");
        String head = "Q2EOC-1>ALERT,N0NOD-6*:";
        assertEquals(
                List.of(
                        head + " Flood\u00ff\b\r\n",
                        head + "x".repeat(256),
                        head + "x".repeat(44) + "\r",
                        head + "WHO\r"),
                broadcast());
    }

    @Test
    @Limit("roundtable: A line")
    void aCallsignIsNoGroupAndALongLineIsRefusedWhole() {
        user("Q2ONE", "JOIN N0ABC\r", "is not a callsign");
        user("Q2TWO", "JOIN NET\r" + "x".repeat(600) + "\r" + "x".repeat(231) + "\rshort\r", "at most 230 bytes");
        assertEquals(List.of("NET>QST,N0NOD-6*:Q2TWO 1: short\r"), broadcast());
    }

    @Test
    void onlyAMemberMayAskOnTheAirForALineAgain() {
        user("Q2ONE", "JOIN NET\rhello\r", "Joined");
        world.runFor(Duration.ofSeconds(5));
        ScriptedStation tnc = channel.station();
        for (String call : List.of("Q2OUT", "Q2ONE")) {
            tnc.sendUi(call + ">N0NOD-6:AGAIN NET 1");
            world.runFor(Duration.ofSeconds(5));
            assertEquals(call.equals("Q2ONE") ? 1 : 0, hill.counter("roundtable", "lines repeated"));
        }
    }

    @Test
    void aCallerWithNoCallsignIsTurnedAway() {
        Terminal nobody = hill.dial("call:N0NOD-6?from=N0CALL");
        nobody.expect("A roundtable needs your callsign\r");
        assertEquals(CloseReason.Kind.REFUSED, nobody.awaitClose().kind());
    }

    @Test
    void aBroadcasterThatIsNoCallsignIsNamed() {
        assertEquals(
                List.of("broadcasters: 'Q2 EOC' is neither a callsign nor *"),
                Checks.problems(new RoundtableCheck(), "[roundtable]\nbroadcasters = *, q2one-1, Q2 EOC"));
    }
}
