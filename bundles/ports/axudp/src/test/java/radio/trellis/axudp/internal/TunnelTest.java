package radio.trellis.axudp.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.reflect.Proxy;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.AllowList;
import radio.trellis.api.frame.Fcs;
import radio.trellis.api.port.Channel;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.Scope;
import radio.trellis.api.socket.UdpSocket;
import radio.trellis.testkit.Checks;

class TunnelTest extends TunnelBench {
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

    @Test
    void peersThatAreCutOffAreReportedOnceUntilTheyAreBack() {
        AtomicBoolean online = new AtomicBoolean();
        node.start(NAME, scope -> new Tunnel(withNetwork(scope, online), List.of(INET)));
        world.settle();

        inet.transmit(ui("N0NOD>NODES"));
        world.settle();
        assertEquals(List.of("cannot send to 127.0.0.1:1"), troubles());
        assertEquals(2, node.counter(NAME, "datagrams not sent"));

        online.set(true);
        inet.transmit(ui("N0NOD>NODES"));
        world.settle();
        assertEquals(List.of(), troubles());
    }

    private List<String> troubles() {
        return node.supervisor().services().stream()
                .flatMap(service -> service.trouble().stream())
                .toList();
    }

    private static Scope withNetwork(Scope scope, AtomicBoolean online) {
        UdpSocket socket = new UdpSocket() {
            @Override
            public boolean send(Bytes datagram, InetSocketAddress to) {
                return online.get();
            }

            @Override
            public void close() {}
        };
        return (Scope) Proxy.newProxyInstance(
                Scope.class.getClassLoader(), new Class<?>[] {Scope.class}, (proxy, method, arguments) -> {
                    Object real = method.invoke(scope, arguments);
                    return real instanceof UdpSocket ? socket : real;
                });
    }
}
