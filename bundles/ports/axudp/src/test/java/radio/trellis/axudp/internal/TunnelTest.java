package radio.trellis.axudp.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.AllowList;
import radio.trellis.api.frame.Fcs;
import radio.trellis.api.frame.Tnc2;
import radio.trellis.api.port.Channel;
import radio.trellis.api.port.Port;
import radio.trellis.api.port.SharedDevices;
import radio.trellis.api.socket.UdpSocket;
import radio.trellis.testkit.Arrivals;
import radio.trellis.testkit.Checks;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;

class TunnelTest {
    private static final Endpoint LISTEN = Endpoint.parse("10093");
    private static final String NAME = "axudp " + LISTEN;
    private static final List<PeerAddress> PEERS =
            List.of(PeerAddress.parse("N0ONE-7@127.0.0.1:1"), PeerAddress.parse("N0TWO@127.0.0.1:2"));
    private static final AxudpSettings INET = AxudpSettings.defaults("inet", LISTEN, PEERS);

    private final Simulation world = new Simulation(1);
    private final SimulatedNode node = world.node("N0NOD");
    private final SimulatedNode internet = world.node("N0NET");
    private final Port inet = node.definePort("inet", "N0NOD", Channel.WIRE);
    private final Arrivals arrivals = new Arrivals(world, node);
    private final Map<String, String> dns = new HashMap<>();
    private final SharedDevices<AxudpSettings, Tunnel> tunnels =
            new SharedDevices<>(node, (scope, sharing) -> new Tunnel(scope, sharing, this::lookUp));
    private final Remote one = new Remote("127.0.0.1:1");
    private final Remote two = new Remote("127.0.0.1:2");
    private final Remote third = new Remote("127.0.0.3:3");

    @Test
    void aDatagramIsTheFrameAndItsFcsAsBpqAndAx25ipdSendIt() {
        Bytes frame = Bytes.hex("82a0a4a64040e0 9c60a6a4864060 ae92888a624063 03 f0 3e637263");
        start(INET);
        inet.transmit(frame);
        assertEquals(List.of(frame.concat(Bytes.hex("32ac"))), one.take());

        one.send(frame.concat(Bytes.hex("32ac")));
        one.send(frame.concat(Bytes.hex("ac32")));
        one.send(Bytes.EMPTY);
        one.send(Tunnel.KEEPALIVE);
        assertEquals(List.of(frame), arrivals.take(inet));
        assertEquals(2, inet.counters().badInput());
    }

    @Test
    void aFrameGoesToItsNextHop() {
        start(INET);
        assertEquals("one", route("N0NOD>N0ONE-7"));
        assertEquals("two", route("N0NOD>N0ONE-7,N0TWO"));
        assertEquals("one", route("N0NOD>N0ONE-7,N0TWO*"));
        assertEquals("one", route("N0NOD>N0ONE-1"));
        assertEquals("one two", route("N0NOD>NODES"));
        assertEquals("one two", route("N0NOD>Q2USR"));
    }

    @Test
    void aStationIsAnsweredWhereItWasHeardButCannotTakeAPeersPlace() {
        start(INET);
        two.send(Fcs.append(ui("Q2USR>N0NOD")));
        two.send(Fcs.append(ui("N0ONE-7>N0NOD")));
        world.settle();
        start(INET);
        assertEquals("two", route("N0NOD>Q2USR"));
        assertEquals("one", route("N0NOD>N0ONE-7"));
        assertEquals(
                List.of("inet", "Q2USR", "learned", "127.0.0.1:2", "0s ago"),
                tunnels.ask(Tunnel::rows).get(0).get(2));
        world.runFor(Routes.MEMORY);
        assertEquals("one two", route("N0NOD>Q2USR"));
    }

    @Test
    void broadcastsCanBeLimitedByDestinationAndByPeer() {
        start(new AxudpSettings(
                "inet",
                LISTEN,
                PEERS,
                AxudpSettings.parseBroadcast(List.of("nodes", "ID")),
                Set.of(Callsign.parse("N0TWO")),
                INET.allow(),
                Duration.ZERO));
        assertEquals("one", route("N0NOD>NODES"));
        assertEquals("two", route("N0NOD>N0TWO"));
        assertEquals("", route("N0NOD>BEACON"));
        assertEquals(1, node.counter(NAME, "frames with no peer"));
    }

    @Test
    void strangersAreDroppedAndCountedUnlessAllowed() {
        start(INET);
        third.send(Fcs.append(ui("Q2USR>N0NOD")));
        assertEquals(List.of(), arrivals.take(inet));
        assertEquals(1, node.counter(NAME, "datagrams from strangers"));

        start(new AxudpSettings(
                "inet",
                LISTEN,
                PEERS,
                Optional.empty(),
                Set.of(),
                AllowList.parse(List.of("127.0.0.3")),
                Duration.ZERO));
        third.send(Fcs.append(ui("Q2USR>N0NOD")));
        assertEquals(List.of(ui("Q2USR>N0NOD")), arrivals.take(inet));
        assertEquals("third", route("N0NOD>Q2USR"));
        assertEquals("one two third", route("N0NOD>NODES"));

        start(INET);
        assertEquals("one two", route("N0NOD>Q2USR"));
    }

    @Test
    void aHostNameIsFollowedAndItsLastAddressKeptThroughFailuresAndUpgrades() {
        AxudpSettings named = AxudpSettings.defaults("inet", LISTEN, List.of(PeerAddress.parse("N0FAR@far.invalid:3")));
        start(named);
        assertEquals(
                "up: listening on 127.0.0.1:10093; cannot look up far.invalid",
                inet.state().toString());
        assertEquals("", route("N0NOD>N0FAR"));

        dns.put("far.invalid", "127.0.0.3");
        world.runFor(Hosts.RETRY);
        assertEquals("third", route("N0NOD>N0FAR"));

        dns.put("far.invalid", "127.0.0.4");
        Remote moved = new Remote("127.0.0.4:3");
        moved.send(Fcs.append(ui("N0FAR>N0NOD")));
        world.runFor(Hosts.RETRY);
        moved.send(Fcs.append(ui("N0FAR>N0NOD")));
        assertEquals(1, arrivals.take(inet).size());

        dns.put("far.invalid", "127.0.0.3");
        world.runFor(Hosts.REFRESH);
        dns.clear();
        start(named);
        assertEquals("third", route("N0NOD>N0FAR"));
    }

    @Test
    void keepalivesKeepTheirRhythmThroughAnUpgrade() {
        AxudpSettings settings = new AxudpSettings(
                "inet", LISTEN, PEERS, Optional.empty(), Set.of(), INET.allow(), Duration.ofSeconds(60));
        start(settings);
        world.runFor(Duration.ofSeconds(90));
        start(settings);
        world.runFor(Duration.ofSeconds(30));
        assertEquals(Collections.nCopies(3, Bytes.latin1("Keepalive")), one.take());
    }

    @Test
    void portsShareASocketAndAreToldApartByPeer() {
        Port link = node.definePort("link", "N0NOD", Channel.WIRE);
        start(INET);
        start(AxudpSettings.defaults("link", LISTEN, List.of(PeerAddress.parse("N0FAR@127.0.0.3:3"))));
        third.send(Fcs.append(ui("N0FAR>NODES")));
        one.send(Fcs.append(ui("N0ONE-7>NODES")));
        assertEquals(List.of(ui("N0FAR>NODES")), arrivals.take(link));
        assertEquals(List.of(ui("N0ONE-7>NODES")), arrivals.take(inet));
        assertEquals("one two", route("N0NOD>NODES"));
    }

    @Test
    void anAddressInUseIsTheReasonThatThePortIsDown() {
        start(AxudpSettings.defaults("inet", Endpoint.parse("1"), List.of()));
        assertEquals(
                "down: cannot listen on 127.0.0.1:1: address already in use",
                inet.state().toString());
    }

    @Property(seed = "1", tries = 5)
    void theTableOfStationsIsBounded(@ForAll @IntRange(min = 1001, max = 1200) int stations) {
        start(INET);
        IntStream.range(0, stations).forEach(i -> two.send(Fcs.append(ui("Q" + i + ">CQ"))));
        assertEquals(stations, arrivals.take(inet).size());
        assertEquals(
                PEERS.size() + Routes.MAX_LEARNED,
                tunnels.ask(Tunnel::rows).get(0).size());
    }

    @Test
    void mistakesInTheSectionAreNamed() {
        String port = "[port a]\ndriver = axudp\npeers = N0ONE@127.0.0.1:1";
        assertEquals(List.of(), Checks.problems(new AxudpCheck(), port + "\nbroadcast = NODES, ID\nkeepalive = 1m"));
        for (String mistake : List.of(
                "peers = N0ONE 127.0.0.1:1",
                "peers = N0ONE@127.0.0.1",
                "peers = N0ONE@1, n0one@2",
                "broadcast = EVERYBODY",
                "allow = example.org",
                "quiet-peers = N0TWO",
                "keepalive = 10ms")) {
            List<String> problems = Checks.problems(new AxudpCheck(), port + "\n" + mistake);
            assertEquals(1, problems.size(), mistake);
            assertTrue(problems.get(0).startsWith(mistake.substring(0, mistake.indexOf(' ')) + ": "), problems.get(0));
        }
        String second = port + "\n" + port.replace("port a", "port b");
        assertTrue(Checks.problems(new AxudpCheck(), second).get(0).contains("also a peer of port a"));
        assertEquals(List.of(), Checks.problems(new AxudpCheck(), second + "\nlisten = 10094"));
    }

    private void start(AxudpSettings settings) {
        tunnels.put(settings.port(), "axudp " + settings.listen(), settings);
        world.settle();
    }

    /** Sends a frame, and names those who got it. */
    private String route(String header) {
        inet.transmit(ui(header));
        return (" one".repeat(one.take().size())
                        + " two".repeat(two.take().size())
                        + " third".repeat(third.take().size()))
                .strip();
    }

    private InetSocketAddress lookUp(Endpoint endpoint) throws UnknownHostException {
        String host = dns.get(endpoint.host());
        if (host == null) {
            throw new UnknownHostException(endpoint.host());
        }
        return new Endpoint(host, endpoint.port()).resolve();
    }

    private static Bytes ui(String header) {
        try {
            return Tnc2.parse(Bytes.latin1(header + ":text")).encode();
        } catch (MalformedException e) {
            throw new AssertionError(e);
        }
    }

    private final class Remote {
        private final List<Bytes> received = new ArrayList<>();
        private final UdpSocket socket;

        Remote(String address) {
            socket = internet.scope().bindUdp(Endpoint.parse(address), (datagram, from) -> received.add(datagram));
        }

        void send(Bytes datagram) {
            socket.send(datagram, Hosts.numeric(LISTEN).orElseThrow());
        }

        List<Bytes> take() {
            world.settle();
            List<Bytes> all = List.copyOf(received);
            received.clear();
            return all;
        }
    }
}
