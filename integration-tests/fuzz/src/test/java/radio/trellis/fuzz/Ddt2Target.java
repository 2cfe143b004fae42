package radio.trellis.fuzz;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;
import radio.trellis.api.common.Zlib;
import radio.trellis.api.frame.Fcs;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.service.Running;
import radio.trellis.aprs.internal.packet.PositionService;
import radio.trellis.drats.internal.Drats;
import radio.trellis.drats.internal.Neighbours;
import radio.trellis.drats.internal.Settings;
import radio.trellis.drats.internal.message.Form;
import radio.trellis.drats.internal.message.Translator;
import radio.trellis.drats.internal.osgi.RatflectorConfig;
import radio.trellis.drats.internal.osgi.SectionReader;
import radio.trellis.drats.internal.osgi.StationConfig;
import radio.trellis.drats.internal.wire.Classic;
import radio.trellis.drats.internal.wire.Ddt2Frame;
import radio.trellis.drats.internal.wire.Deframer;
import radio.trellis.drats.internal.wire.Job;
import radio.trellis.drats.internal.wire.Types;
import radio.trellis.testkit.Configs;
import radio.trellis.testkit.ScriptedStation;
import radio.trellis.testkit.SimulatedNode;

/** D-RATS by radio and at the ratflector: frames in both forms, sessions, jobs, positions and forms. */
final class Ddt2Target extends Target {
    private static final String RATFLECTOR = "127.0.0.1:9000";
    private static final String FORM = "<xml><form id='email'><title>Email</title>"
            + "<field id='subject'><caption>S</caption><entry type='text'>Hi &amp;amp; bye</entry></field>"
            + "<field id='c'><entry type='choice'><choice set='y'>A</choice></entry></field>"
            + "<path><src>N0FAR</src><dst>N0NOD</dst><mid>N0FAR.1</mid><e>N0FAR</e></path>"
            + "<att name='a.txt'>eJxLBAAAYgBi</att></form></xml>";

    Ddt2Target() {
        super("stored a file", "stored a form", "answered a job");
    }

    @Override
    void prepare(Bench bench, Script script) {
        ScriptedStation air = bench.port("vhf", 0).station();
        String[] vhf = {"vhf"};
        Settings settings = new SectionReader(Frames.NODE, bench.folder(), "1.0")
                .read(
                        Optional.of(
                                Configs.of(StationConfig.class, Map.of("ports", vhf, "toAprs", vhf, "fromAprs", vhf))),
                        Optional.of(Configs.of(RatflectorConfig.class, Map.of("listen", RATFLECTOR, "ports", vhf))));
        AtomicReference<Optional<Mail>> mail = new AtomicReference<>(Optional.empty());
        bench.start(
                "drats",
                scope -> new Drats(
                        scope,
                        settings,
                        new Neighbours(
                                mail.get(), () -> Optional.of(new PositionService()), (call, password) -> false)));
        Client client = new Client(bench);
        Lazy<List<Peer>> guarded = new Lazy<>(() -> startWithLogins(bench));

        script.on('s', client.peer::send)
                .on(
                        'd',
                        frame -> client.send(
                                Script.at(frame, 0), Script.at(frame, 1), Script.at(frame, 2), Script.after(frame, 3)))
                .on('a', information -> {
                    Frame ui = Frames.ui("N0NOD", Pid.TEXT, information);
                    Frames.monitor(ui);
                    air.send(ui);
                })
                .on(
                        'g',
                        report -> client.peer.send(String.format(
                                Locale.ROOT,
                                "$$CRC%04X,%s\r\n",
                                Fcs.of(report.concat(Bytes.of('\r'))),
                                report.toLatin1())))
                .on(
                        'n',
                        nmea -> client.peer.send(String.format(
                                Locale.ROOT,
                                "$%s*%02X\r\nN0FAR   ,Shelter\r\n",
                                nmea.toLatin1(),
                                nmea.toLatin1().chars().reduce(0, (sum, each) -> sum ^ each))))
                .on('j', job -> {
                    client.send(Ddt2Frame.RPC, Types.REQUEST, 1, job);
                    Job.decode(job.toLatin1());
                })
                .on('f', name -> client.transfer(Types.NEW_FILE, name, name))
                .on('F', xml -> client.transfer(Types.NEW_FORM, Bytes.latin1("form"), xml))
                .on('x', Ddt2Target::translate)
                .on('p', unused -> client.pull())
                .on('o', stream -> guarded.get().get(Script.at(stream, 0) % 2).send(Script.after(stream, 1)))
                .on('m', unused -> {
                    mail.set(Optional.of(bench.mail()));
                    bench.upgrade();
                    reach("stored a form", bench.mail().find(1).isPresent());
                })
                .afterEach(() -> {
                    client.read();
                    reach("stored a file", Files.exists(bench.folder().resolve("received/a.txt")));
                });
    }

    @Override
    List<String> vocabulary() {
        return List.of("bundles/services/drats/src/main");
    }

    @Override
    List<Seed> seeds() throws IOException {
        List<Seed> seeds = new ArrayList<>();
        for (JsonObject frame : Vectors.json(
                Vectors.files("bundles/services/drats", "frames.jsonl").get(0))) {
            Bytes header =
                    Bytes.of(frame.get("session").getAsInt(), frame.get("type").getAsInt(), 0);
            seeds.add(Seed.of(
                    'd',
                    header.concat(Script.first(Bytes.hex(frame.get("data_hex").getAsString()), 200))));
        }
        for (JsonObject stream : Vectors.json(
                Vectors.files("bundles/services/drats", "streams.jsonl").get(0))) {
            List<Bytes> chunks = stream.getAsJsonArray("chunks_hex").asList().stream()
                    .map(chunk -> Bytes.hex(chunk.getAsString()))
                    .toList();
            seeds.add(new Seed().each('s', chunks).each('a', chunks));
        }
        for (JsonObject position : Vectors.json(
                Vectors.files("bundles/services/drats", "gps.jsonl").get(0))) {
            seeds.add(Seed.of('s', position.get("text").getAsString()));
        }
        for (String job : List.of(
                Job.VERSION,
                Job.LIST_FILES,
                Job.PULL_FILE,
                Job.DELETE_FILE,
                Job.LIST_FORMS,
                Job.PULL_FORM,
                Job.POSITION,
                Job.CHECK_MAIL)) {
            seeds.add(Seed.of('j', new Job(job, Map.of("fn", "a.txt", "st", "N0NOD")).encode())
                    .pause(5));
        }
        seeds.add(Seed.of('g', "N0FAR>APRATS,DSTAR*:/034231h4531.39N/12240.59W-Shelter")
                .then('n', "GPGGA,034231,4531.386,N,12240.590,W,1,3,0,30,M,0,M,,"));
        seeds.add(new Seed()
                .hex('a', "f8010000004869", "fc010002f80100", "fc01010200004869", "fa01010000417e")
                .then('a', "!4903.50N/07201.75W-"));
        seeds.add(Seed.of('f', "a.txt")
                .upgrade()
                .hex('d', "04050000", "04010000", "00010034")
                .pause(100));
        seeds.add(Seed.of('m', "")
                .then('F', FORM)
                .then('m')
                .then('j', new Job(Job.PULL_FORM, Map.of("fn", "1")).encode()));
        seeds.add(Seed.of('x', FORM));
        seeds.add(Seed.of('p', "")
                .hex('d', "04010000")
                .then('d', "\4\4\0RESUME:2")
                .upgrade()
                .hex('d', "04050000", "04010001")
                .pause(30));
        seeds.add(Seed.of('o', "0USER N0FAR\r\nPASS secret\r\n")
                .then('o', "1101 Authorization required\r\n")
                .upgrade()
                .then('o', "1102 Password\r\n200 OK\r\n"));
        return seeds;
    }

    /** A second node, whose ratflector asks for a login and which logs in to another: a caller, and that other. */
    private static List<Peer> startWithLogins(Bench bench) {
        SimulatedNode node = bench.world().node("N0TWO");
        Peer upstream = Peer.answering(bench, node, "tcp:127.0.0.1:9002");
        Settings settings = new SectionReader(node.call(), bench.folder().resolve("two"), "1.0")
                .read(
                        Optional.of(Configs.of(
                                StationConfig.class,
                                Map.of("ratflector", "127.0.0.1:9002", "ratflectorPassword", "secret"))),
                        Optional.of(
                                Configs.of(RatflectorConfig.class, Map.of("listen", "127.0.0.1:9001", "login", true))));
        Neighbours neighbours =
                new Neighbours(Optional.empty(), Optional::empty, (call, password) -> password.equals("secret"));
        bench.keep(
                () -> node.startApplication("drats", scope -> new Drats(scope, settings, neighbours)), Running::close);
        return List.of(Peer.dialling(bench, node, "tcp:127.0.0.1:9001"), upstream);
    }

    private static void translate(Bytes xml) throws MalformedException {
        Form form = Form.parse(xml);
        RoundTrip.same(
                form.path("mid").replaceAll("\\s", ""),
                form.toXml(),
                again -> Form.parse(again).path("mid").replaceAll("\\s", ""));
        Translator translator = new Translator("N0NOD");
        Letter letter =
                translator.toLetter(form, "N0FAR", Instant.EPOCH, 100_000).letter();
        translator.toForm(letter, MailAddress.of(Frames.FAR), "N0FAR").toXml();
    }

    /** N0FAR at the ratflector. Any session above the fixed ones means that which the node last opened. */
    private final class Client {
        private final Bench bench;
        private final Peer peer;
        private final Deframer deframer = new Deframer(cause -> {});
        private int opened = Ddt2Frame.RPC + 1;

        Client(Bench bench) {
            this.bench = bench;
            this.peer = Peer.dialling(bench, "tcp:" + RATFLECTOR);
        }

        void send(int session, int type, int sequence, Bytes body) {
            Ddt2Frame frame =
                    new Ddt2Frame("N0FAR", "N0NOD", session > Ddt2Frame.RPC ? opened : session, type, sequence, body);
            Bytes encoded = Classic.encode(frame);
            RoundTrip.same(List.of(frame), encoded, new Deframer(cause -> {})::read);
            Frames.monitor(Frames.ui("N0NOD", Pid.TEXT, encoded));
            peer.send(encoded);
        }

        void transfer(int kind, Bytes name, Bytes content) {
            Bytes stream = Zlib.deflate(content);
            send(Ddt2Frame.CONTROL, kind, 0, Bytes.of(4).concat(name));
            bench.proceed();
            read();
            send(
                    opened,
                    Types.DATA,
                    0,
                    Bytes.of(stream.length(), stream.length() >> 8, 0, 0).concat(name));
            send(opened, Types.DATA, 1, stream);
        }

        /** Asks for a shared file, and opens the session in which the node sends it. */
        void pull() throws IOException {
            Files.writeString(
                    Files.createDirectories(bench.folder().resolve("shared")).resolve("b.txt"), "Text");
            send(Ddt2Frame.RPC, Types.REQUEST, 1, new Job(Job.PULL_FILE, Map.of("fn", "b.txt")).encode());
            bench.proceed();
            read();
            send(Ddt2Frame.CONTROL, Types.OPENED, 0, Bytes.of(opened, 4));
        }

        void read() {
            for (Ddt2Frame frame : deframer.read(peer.drain())) {
                reach("answered a job", frame.session() == Ddt2Frame.RPC);
                if (frame.session() == Ddt2Frame.CONTROL && frame.type() == Types.OPENED) {
                    opened = Script.at(frame.body(), 1);
                } else if (frame.session() == Ddt2Frame.CONTROL && frame.type() == Types.NEW_FILE) {
                    opened = Script.at(frame.body(), 0);
                }
            }
        }
    }
}
