package radio.trellis.fuzz;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.Address;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.service.Home;
import radio.trellis.api.service.Running;
import radio.trellis.cosi.ber.Ber;
import radio.trellis.cosi.internal.acse.Acse;
import radio.trellis.cosi.internal.presentation.Presentation;
import radio.trellis.cosi.internal.session.Indication;
import radio.trellis.cosi.internal.session.Session;
import radio.trellis.cosi.internal.transport.Tpdu;
import radio.trellis.cosi.internal.transport.Tpkt;
import radio.trellis.testkit.Configs;
import radio.trellis.transfer.internal.Settings;
import radio.trellis.transfer.internal.TransferConfig;
import radio.trellis.transfer.internal.TransferService;
import radio.trellis.transfer.internal.rtp.Envelope;
import radio.trellis.transfer.internal.rtp.Rtp;

/** Each OSI layer from TPKT to RTP, with the layers below it made right, at a transfer service that answers and calls. */
final class OsiTarget extends Target {
    private static final String SERVER = "127.0.0.1:102";
    private static final String FAR_SERVER = "tcp:127.0.0.1:103";
    private static final Bytes SESSION_DATA = Bytes.hex("01000100");
    private static final int RTP_UNITS = Session.DUPLEX | Session.MINOR_SYNC | Session.ACTIVITIES;
    private static final int ALL_UNITS = RTP_UNITS | Session.HALF_DUPLEX;
    private static final Bytes ACTIVITY_START = Bytes.hex("01002d082906");
    private static final Bytes ACTIVITY_END = Bytes.hex("010029032a0131");
    private static final int INVOKE = 0xA1;
    private static final int RESULT = 0xA2;
    private static final String LETTER =
            "((\"N0NOD\") \"ID1\" #0; #3; \"N0FAR\" (\"N0NOD\") () \"Hi\" #1767225600; \"Text\" ((\"a\" 'b')) (\"R:\") ((\"k\" \"v\")))";

    /** The SPDUs that open an association, and the presentation layer that has agreed to it. */
    private record Opening(Bytes connect, Bytes accept, Presentation presentation) {
        static Opening make() throws MalformedException {
            List<Bytes> sent = new ArrayList<>();
            List<String> syntaxes = List.of(Acse.SYNTAX, Rtp.PROFILE.abstractSyntax());
            Acse acse = new Acse(Rtp.PROFILE.applicationContext());
            new Session(sent::add, RTP_UNITS)
                    .connect(new Presentation(syntaxes).connect(new Presentation.Value(Acse.SYNTAX, acse.request())));
            Session called = new Session(sent::add, RTP_UNITS);
            Presentation presentation = new Presentation(syntaxes);
            presentation.called(called.receive(sent.get(0)).get(0).data());
            called.accept(presentation.accept(new Presentation.Value(Acse.SYNTAX, acse.response(true))));
            return new Opening(sent.get(0), sent.get(1), presentation);
        }

        Bytes carrying(Ber apdu) {
            return SESSION_DATA.concat(presentation.wrap(new Presentation.Value(Rtp.PROFILE.abstractSyntax(), apdu)));
        }
    }

    private final Opening opening = new Lazy<>(Opening::make).get();

    OsiTarget() {
        super("stored a file", "stored mail", "called", "class 1");
    }

    @Override
    void prepare(Bench bench, Script script) {
        AtomicReference<Optional<Mail>> mail = new AtomicReference<>(Optional.empty());
        String[] everybody = {"*"};
        Settings settings = Settings.of(
                Configs.of(
                        TransferConfig.class,
                        Map.of("call", "N0NOD-9", "listen", SERVER, "write", everybody, "delete", everybody)),
                new Home(bench.folder()));
        Supplier<Running<TransferService>> service =
                bench.start("transfer", scope -> new TransferService(scope, settings, mail.get()));
        Peer caller = Peer.dialling(bench, "tcp:" + SERVER);
        Peer called = Peer.answering(bench, bench.node(), FAR_SERVER);
        Peer rose = Peer.arriving(bench, "rose:N0NOD-9?resets=yes", "rose:3100609010/N0FAR");
        Session session = new Session(unused -> {}, ALL_UNITS);

        script.on('k', caller::send)
                .on('t', tpdu -> {
                    caller.send(framed(tpdu));
                    Tpdu.decode(tpdu);
                })
                .on('s', spdu -> caller.send(data(spdu)))
                .on('a', apdu -> caller.send(data(opening.carrying(RoundTrip.of(apdu, Ber::decode, Ber::encode)))))
                .on('i', text -> invoke(caller, Script.at(text, 0) % 16, BerText.parse(text)))
                .on('p', text -> put(caller, text))
                .on('c', rose::send)
                .on(
                        'C',
                        tpdu -> rose.send(
                                Script.first(tpdu, 2).concat(reference(rose)).concat(Script.after(tpdu, 4))))
                .on(
                        'h',
                        which -> List.of(caller, called, rose)
                                .get(Script.at(which, 0) % 3)
                                .hangUp())
                .on('j', which -> startJob(bench, service.get(), called, Script.at(which, 0)))
                .on('S', spdu -> called.send(data(spdu)))
                .on(
                        'R',
                        text -> called.send(data(opening.carrying(Ber.of(
                                RESULT,
                                Ber.integer(Script.at(text, 0) % 16),
                                Ber.sequence(Ber.integer(Script.at(text, 1) % 16), BerText.parse(text)))))))
                .on('x', spdu -> answer(session, spdu))
                .on('e', text -> Envelope.decode(BerText.parse(text).encode()).encode(List.of()))
                .on('m', unused -> {
                    mail.set(Optional.of(bench.mail()));
                    bench.upgrade();
                    reach("stored mail", bench.mail().knows("ID1"));
                })
                .on('l', unused -> {
                    service.get().call(running -> List.of(running.queue(), running.links(), running.chat()));
                    reach("stored a file", Files.exists(bench.folder().resolve("files/a.txt")));
                    reach("called", called.drain().toLatin1().contains("b.txt"));
                    reach("class 1", rose.messages().size() > 1);
                });
    }

    @Override
    List<Seed> seeds() throws IOException {
        List<Seed> seeds = new ArrayList<>();
        for (Path file : Vectors.files("bundles/network/cosi", ".txt")) {
            List<Bytes> tpdus = Vectors.rows(file).stream()
                    .filter(row -> row[0].equals("I") && row[1].length() < 600)
                    .map(row -> Bytes.hex(row[1]))
                    .toList();
            seeds.add(new Seed().each('t', tpdus));
            seeds.add(new Seed()
                    .each('x', tpdus.stream().map(tpdu -> tpdu.slice(3)).toList()));
        }
        seeds.add(associated()
                .then('p', "a.txt\nText")
                .then('i', "1(\"\" \"\")")
                .then('i', "2\"a.txt\"")
                .then('l')
                .then('i', "3(\"a.txt\" #0; #976;)")
                .then('i', "6\"a.txt\"")
                .then('i', "7\"Hello\""));
        seeds.add(associated()
                .then('i', "4(\"c\" (#9; '" + "h".repeat(32) + "'))")
                .hex('s', "01002d082906686868686868")
                .upgrade()
                .then('i', "5'abc'")
                .hex('s', "010031032a0131"));
        seeds.add(associated()
                .then('m')
                .then('p', "mail/ID1\n" + LETTER)
                .then('i', "1(\"mail/\" \"\")")
                .then('m'));
        seeds.add(associated()
                .hex('a', "a109020101020107" + "0c0141", "a406020101800100", "a306020101020101")
                .hex('s', "0900"));
        seeds.add(Seed.of('k', Tpkt.wrap(request(0))).then('e', LETTER));
        seeds.add(Seed.of('c', request(0x10))
                .then('c', Bytes.hex("02f080").concat(opening.connect()))
                .hex('C', "045f000000", "046f000001")
                .then('l')
                .then('h', "\2")
                .then('c', request(0x10))
                .pause(200));
        for (String job : List.of("0", "1")) {
            seeds.add(Seed.of('j', job)
                    .then('S', opening.accept())
                    .then('l')
                    .then('R', job.equals("0") ? "12(#4; '" + "h".repeat(32) + "')" : "14#0;")
                    .then('R', job.equals("0") ? "23'Text'" : "25()")
                    .upgrade()
                    .pause(100)
                    .then('l'));
        }
        return seeds;
    }

    private Seed associated() {
        return Seed.of('t', request(0)).then('s', opening.connect());
    }

    private static Bytes request(int protocolClass) {
        return new Tpdu(Tpdu.CR, 0, 1, protocolClass, Map.of(Tpdu.CALLING, Bytes.latin1("N0FAR")), Bytes.EMPTY)
                .encode();
    }

    /** The service's name for the connection, from its CC. */
    private static Bytes reference(Peer peer) {
        return peer.messages().stream()
                .findFirst()
                .map(confirm -> Script.first(Script.after(confirm.bytes(), 4), 2))
                .orElse(Bytes.of(0, 0));
    }

    private static Bytes data(Bytes spdu) {
        return framed(Bytes.hex("02f080").concat(spdu));
    }

    /** The monitor sees whatever is sent. */
    private static Bytes framed(Bytes tpdu) {
        Bytes packet = Tpkt.wrap(tpdu);
        Frames.monitor(Frames.command(Bytes.of(0, Pid.TEXT).concat(packet)));
        return packet;
    }

    private void invoke(Peer caller, int operation, Ber argument) {
        caller.send(data(opening.carrying(Ber.of(INVOKE, Ber.integer(1), Ber.integer(operation), argument))));
    }

    /** Puts what follows the first line, with the right hash, under the name in that line. */
    private void put(Peer caller, Bytes text) throws NoSuchAlgorithmException {
        String name = text.toLatin1().split("\n", 2)[0];
        Bytes rest = Script.after(text, name.length() + 1);
        Bytes content = name.startsWith(Rtp.MAIL) ? BerText.parse(rest).encode() : rest;
        Bytes hash = Bytes.copyOf(MessageDigest.getInstance("SHA-256").digest(content.toArray()));
        invoke(
                caller,
                Rtp.PUT,
                Ber.sequence(Ber.text(name), Ber.sequence(Ber.integer(content.length()), Ber.octets(hash))));
        caller.send(data(ACTIVITY_START.concat(hash.slice(0, 6))));
        invoke(caller, Rtp.WRITE, Ber.octets(content));
        caller.send(data(ACTIVITY_END));
    }

    /** Has the service fetch or send a file, and confirms its transport connection. */
    private static void startJob(Bench bench, Running<TransferService> service, Peer called, int which)
            throws IOException {
        if (called.isConnected()) {
            return;
        }
        Address far = Address.parse(FAR_SERVER);
        Path source = Files.writeString(bench.folder().resolve("source"), "Text");
        Path copy = bench.folder().resolve("copy" + bench.world().now());
        service.call(
                running -> which % 2 == 0 ? running.fetch(far, "b.txt", copy) : running.send(far, source, "b.txt"));
        bench.proceed();
        called.send(Bytes.EMPTY);
        Bytes request = called.drain();
        int reference = (Script.at(request, 8) << Byte.SIZE) | Script.at(request, 9);
        called.send(Tpkt.wrap(Tpdu.of(Tpdu.CC, reference, 1, 0).encode()));
    }

    /** A session with the functional units that RTP does not use, as a plugin may have. */
    private static void answer(Session session, Bytes spdu) {
        List<Indication> told = session.receive(spdu);
        if (told.size() == 1 && told.get(0).kind() == Indication.Kind.CONNECT) {
            session.accept(Bytes.EMPTY);
        }
    }
}
