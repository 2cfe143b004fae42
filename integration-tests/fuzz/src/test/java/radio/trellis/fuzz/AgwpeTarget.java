package radio.trellis.fuzz;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import radio.trellis.agwpe.internal.driver.Modem;
import radio.trellis.agwpe.internal.driver.ModemSettings;
import radio.trellis.agwpe.internal.server.AgwServer;
import radio.trellis.agwpe.internal.server.ServerSettings;
import radio.trellis.agwpe.internal.wire.AgwFrame;
import radio.trellis.agwpe.internal.wire.Login;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.common.Pid;
import radio.trellis.api.port.Channel;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.ScriptedStation;

/** AGWPE from two programs at the server, with AX.25 behind it, and from a sound modem to the driver. */
final class AgwpeTarget extends Target {
    private static final String SERVER = "127.0.0.1:8000";
    private static final String MODEM = "127.0.0.1:8010";
    private static final Optional<Login> LOGIN = Login.of("N0APP", "secret");
    private static final int LENGTH_AT = 28;

    AgwpeTarget() {
        super("connected", "received");
    }

    @Override
    void prepare(Bench bench, Script script) {
        RadioChannel channel = bench.port("vhf", 0);
        ScriptedStation air = channel.station();
        bench.startAx25();
        bench.start("server", scope -> new AgwServer(scope, ServerSettings.defaults(Endpoint.parse(SERVER))));
        Peer program = Peer.dialling(bench, "tcp:" + SERVER);
        Peer other = Peer.dialling(bench, "tcp:" + SERVER);
        Lazy<Peer> guarded = new Lazy<>(() -> startWithLogin(bench));
        Lazy<Peer> modem = new Lazy<>(() -> startDriver(bench));

        script.on('p', program::send)
                .on('P', frame -> program.send(withLength(frame)))
                .on('O', frame -> other.send(withLength(frame)))
                .on('m', stream -> modem.get().send(stream))
                .on('M', frame -> modem.get().send(withLength(frame)))
                .on('f', air::send)
                .on('c', body -> air.send(Frames.command(body)))
                .on('r', body -> air.send(Frames.response(body)))
                .on('l', frame -> guarded.get().send(withLength(frame)))
                .on('h', unused -> program.hangUp())
                .afterEach(() -> {
                    reach("connected", program.drain().toLatin1().contains("CONNECTED With"));
                    reach(
                            "received",
                            bench.node()
                                    .scope()
                                    .ports()
                                    .find("uhf")
                                    .filter(port -> port.counters().framesReceived() > 0)
                                    .isPresent());
                });
    }

    @Override
    List<Seed> seeds() throws IOException {
        List<Seed> seeds = new ArrayList<>();
        for (Path file : Vectors.files("bundles/ports/agwpe", ".tsv")) {
            seeds.addAll(Seed.runs(Seed::new, 'P', recorded(file, "request"), 12));
            seeds.addAll(Seed.runs(Seed::new, 'M', recorded(file, "reply"), 12));
        }
        seeds.add(Seed.of('P', frame('m', "", "", ""))
                .then('P', frame('k', "", "", ""))
                .then('P', frame('C', "N0NOD", "N0FAR", ""))
                .hex('r', "73")
                .then('P', frame('D', "N0NOD", "N0FAR", "text\r"))
                .upgrade()
                .hex('c', "2002f04869")
                .then('p', frame('Y', "N0NOD", "N0FAR", ""))
                .then('P', frame('d', "N0NOD", "N0FAR", "")));
        seeds.add(Seed.of('P', frame('X', "N0NOD", "", ""))
                .then('O', frame('C', "N0APP", "N0NOD", ""))
                .then('O', frame('D', "N0APP", "N0NOD", "text\r"))
                .hex('c', "3f", "00f04869", "af8280000302010a")
                .then('f', Vectors.frames().get(0).get(0))
                .then(
                        'm',
                        AgwFrame.raw(0, "", "", Vectors.frames().get(0).get(0)).encode()));
        seeds.add(Seed.of('l', frame('R', "", "", ""))
                .upgrade()
                .then('l', LOGIN.orElseThrow().toFrame().encode())
                .then('l', frame('G', "", "", "")));
        return seeds;
    }

    private static Peer startWithLogin(Bench bench) {
        ServerSettings usual = ServerSettings.defaults(Endpoint.parse("127.0.0.1:8020"));
        ServerSettings settings =
                new ServerSettings(usual.listen(), usual.allow(), LOGIN, true, true, usual.pace(), usual.zone());
        bench.start("guarded", scope -> new AgwServer(scope, settings));
        return Peer.dialling(bench, "tcp:" + usual.listen());
    }

    private static Peer startDriver(Bench bench) {
        bench.node().definePort("uhf", "N0NOD-2", Channel.WIRE);
        Peer modem = Peer.answering(bench, bench.node(), "tcp:" + MODEM);
        bench.start("driver", scope -> new Modem(scope, List.of(ModemSettings.defaults("uhf", Endpoint.parse(MODEM)))));
        return modem;
    }

    private static Bytes frame(char kind, String from, String to, String data) {
        return new AgwFrame(0, kind, Pid.TEXT, from, to, Bytes.latin1(data)).encode();
    }

    private static List<Bytes> recorded(Path file, String direction) throws IOException {
        return Vectors.rows(file).stream()
                .filter(row -> row[0].equals(direction))
                .map(row -> Bytes.hex(row[2] + row[3].replace("-", "")))
                .toList();
    }

    /** Makes the header whole and its length true. */
    private static Bytes withLength(Bytes frame) {
        Bytes header = Bytes.copyOf(Arrays.copyOf(frame.toArray(), LENGTH_AT));
        Bytes data = Script.after(frame, LENGTH_AT + 8);
        return Bytes.join(List.of(header, AgwFrame.u32(data.length()), AgwFrame.u32(0), data));
    }
}
