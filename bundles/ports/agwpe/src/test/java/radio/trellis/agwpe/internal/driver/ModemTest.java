package radio.trellis.agwpe.internal.driver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import radio.trellis.agwpe.internal.wire.AgwFrame;
import radio.trellis.agwpe.internal.wire.Login;
import radio.trellis.agwpe.internal.wire.Recording;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.port.Channel;
import radio.trellis.api.port.Port;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.Arrivals;
import radio.trellis.testkit.Checks;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

class ModemTest {
    private static final Endpoint ADDRESS = Endpoint.parse("8000");
    private static final ModemSettings HF = ModemSettings.defaults("hf", ADDRESS);
    private static final AgwFrame RAW_ON = AgwFrame.of(0, 'k', Bytes.EMPTY);
    private static final Bytes FRAME = Bytes.hex("a88aa6a84040e09c6082a0a0406303f0726177");

    private final Simulation world = new Simulation(1);
    private final SimulatedNode node = world.node("N0NOD");
    private final Answerer socket = world.node("N0TNC").listen("tcp:" + ADDRESS);
    private final Port hf = node.definePort("hf", "N0NOD", Channel.WIRE);
    private final Arrivals arrivals = new Arrivals(world, node);
    private final Modems modems = new Modems(node);

    @Test
    void understandsAndAddressesEachRecordedServer() {
        modems.put(HF);
        Terminal server = socket.accept();
        assertEquals(RAW_ON.encode(), server.drain());
        for (String name : List.of("direwolf-1.6", "direwolf-1.8-dev", "linbpq-6.0.25.23")) {
            List<Recording.Row> rows = Recording.of(name);
            rows.stream().filter(row -> row.direction().equals("reply")).forEach(row -> server.send(row.bytes()));
            assertEquals(
                    rows.stream()
                            .filter(row -> row.step().equals("monitor and raw on")
                                    && row.direction().equals("radio-in"))
                            .map(Recording.Row::bytes)
                            .toList(),
                    arrivals.take(hf),
                    name);

            hf.transmit(FRAME);
            world.settle();
            assertTrue(rows.stream().map(Recording.Row::bytes).toList().contains(server.drain()), name);
        }
        assertEquals(0, hf.counters().badInput());
    }

    @Test
    void aSecondPortJoinsTheConnectionWithoutTogglingRawFramesOff() {
        Port vhf = node.definePort("vhf", "N0NOD", Channel.WIRE);
        modems.put(HF);
        Terminal server = socket.accept();
        Bytes forVhf = AgwFrame.of(1, 'K', Bytes.of(0).concat(FRAME)).encode();
        server.send(forVhf.slice(0, 40));
        world.settle();

        modems.put(new ModemSettings("vhf", ADDRESS, 1, Optional.empty()));
        server.send(forVhf.slice(40));
        assertEquals(List.of(FRAME), arrivals.take(vhf));
        assertEquals(List.of(), arrivals.take(hf));
        vhf.transmit(FRAME);
        world.settle();
        assertEquals(
                List.of(RAW_ON, AgwFrame.of(1, 'K', Bytes.of(0x10).concat(FRAME))),
                Recording.frames(server.received()));
    }

    @Test
    void logsInOnEachConnectionAndAfreshWhenTheLoginChanges() {
        modems.put(HF);
        Terminal first = socket.accept();
        Optional<Login> login = Login.of("user", "secret");
        modems.put(new ModemSettings("hf", ADDRESS, 0, login));
        first.awaitClose();
        for (int i = 0; i < 2; i++) {
            Terminal server = socket.accept();
            assertEquals(List.of(login.orElseThrow().toFrame(), RAW_ON), Recording.frames(server.received()));
            server.send(Bytes.of(1, 2, 3));
            server.close();
            world.settle();
            assertEquals(
                    "down: 127.0.0.1:8000: closed by the other end", hf.state().toString());
        }
        assertEquals(2, hf.counters().badInput());
    }

    @Test
    void aServerThatSpeaksSomethingElseIsNamed() {
        modems.put(HF);
        socket.accept().send(Bytes.hex("c000").concat(FRAME).concat(FRAME));
        world.settle();
        assertEquals(
                "down: 127.0.0.1:8000: it does not speak AGWPE; is this its KISS port?",
                hf.state().toString());
    }

    @Test
    void framesWaitForAServerThatIsNotReading() {
        modems.put(HF);
        Terminal server = socket.accept();
        server.connection().pause();
        IntStream.range(0, 4000).forEach(i -> hf.transmit(FRAME));
        world.settle();
        assertTrue(hf.queued() > 3000);
        server.connection().resume();
        world.settle();
        assertEquals(4001, Recording.frames(server.received()).size());
    }

    @Test
    void portsOnOneServerNeedTheirOwnChannelsAndOneLogin() {
        String two = "[port a]\ndriver = agwpe\naddress = 8000\n[port b]\ndriver = agwpe\naddress = 8000\n";
        assertEquals(List.of(), Checks.problems(new PortCheck(), two + "channel = 1"));
        assertTrue(Checks.problems(new PortCheck(), two).get(0).startsWith("channel: "));
        assertEquals(
                List.of(
                        "user: a login needs 'password' too",
                        "user: port a is on the same device, so 'user' must be the same"),
                Checks.problems(new PortCheck(), two + "channel = 1\nuser = me"));
    }
}
