package radio.trellis.fuzz;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.Address;
import radio.trellis.api.mail.Attachment;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.api.mail.Route;
import radio.trellis.b2f.internal.Forwarder;
import radio.trellis.b2f.internal.Settings;
import radio.trellis.b2f.internal.format.B2Reader;
import radio.trellis.b2f.internal.format.B2Writer;
import radio.trellis.b2f.internal.format.FbbText;
import radio.trellis.b2f.internal.lzhuf.Lzhuf;
import radio.trellis.b2f.internal.wire.Proposal;
import radio.trellis.b2f.internal.wire.Transfer;
import radio.trellis.mail.internal.route.Directory;
import radio.trellis.mail.internal.route.RouteRule;

/** Winlink's B2F and FBB forwarding, as caller and as called, into the real store; the login to a CMS; both forms of message. */
final class B2fTarget extends Target {
    private static final String LISTEN = "127.0.0.1:8772";
    private static final String PARTNER = "tcp:127.0.0.1:8773";
    private static final String CMS = "tcp:127.0.0.1:8774";
    private static final String LOGIN = "N0FAR\r\r";
    private static final String FBB_TEXT =
            "R:261220/0340Z @:N0FAR.#TST.USA.NOAM #:103 [Town] $:103_N0FAR\r\n\r\nText\r\n";

    B2fTarget() {
        super("stored", "offered", "answered a challenge of the CMS", "passed through");
    }

    @Override
    void prepare(Bench bench, Script script) {
        Lazy<Forwarding> session = new Lazy<>(() -> new Forwarding(bench));

        script.on('s', stream -> session.get().send(stream))
                .on('p', lines -> session.get().send(proposals(lines.toLatin1())))
                .on('t', plain -> session.get().send(Transfer.blocks("Title", Lzhuf.compress(plain), 0, false)))
                .on('z', compressed -> session.get().send(Transfer.blocks("Title", compressed, 0, false)))
                .on('m', message -> {
                    Bytes compressed = Lzhuf.compress(message);
                    session.get()
                            .send(proposals("FC EM ID" + message.length() + " " + message.length() + " "
                                    + compressed.length() + " 0"));
                    session.get().send(Transfer.blocks("Title", compressed, 0, false));
                })
                .on('c', protocol -> session.get().haveTheNodeCall(Script.at(protocol, 0) % 2 == 0 ? "b2f" : "fbb"))
                .on('h', unused -> session.get().peer.hangUp())
                .on('g', stream -> session.get().atTheGateway.send(stream))
                .on('k', stream -> session.get().sendAsCms(stream))
                .on('K', unused -> session.get().cms.hangUp())
                .on('B', B2fTarget::readWinlink)
                .on('F', B2fTarget::readFbb);
    }

    @Override
    List<String> vocabulary() {
        return List.of("bundles/services/b2f/src/main");
    }

    @Override
    List<Seed> seeds() throws IOException {
        List<Seed> seeds = new ArrayList<>();
        for (Path file : Vectors.files("bundles/services/b2f", ".b2f")) {
            seeds.add(Seed.of('B', Vectors.read(file)));
        }
        for (Path file : Vectors.files("bundles/services/b2f", ".jsonl")) {
            List<JsonObject> lines = Vectors.json(file);
            seeds.add(Seed.of('s', said(lines, "caller")));
            seeds.add(Seed.of('c', "0").then('s', said(lines, "listener").concat(said(lines, "script"))));
            for (JsonObject line : lines) {
                if (line.has("exchange")) {
                    List<JsonObject> exchange = line.getAsJsonArray("exchange").asList().stream()
                            .map(JsonElement::getAsJsonObject)
                            .toList();
                    seeds.add(Seed.of('c', "1").then('s', said(exchange, "fbb")));
                    seeds.add(Seed.of('s', LOGIN).then('s', said(exchange, "pat")));
                }
            }
        }
        String message =
                "Mid: ID1\r\nDate: 2026/01/02 03:04\r\nFrom: N0FAR\r\nTo: N0USR\r\nSubject: =?utf-8?q?Hi?=\r\nBody: 4\r\nFile: 1 a\r\n\r\nText\r\nx\r\n";
        seeds.add(Seed.of('s', LOGIN + ";FW: N0FAR N0USR|123\r[Pat-0.16-B2FHM$]\r")
                .then('m', message)
                .upgrade()
                .then('s', "FF\r"));
        seeds.add(Seed.of('s', LOGIN + "[FBB-7.0-AB1FHMRX$]\r")
                .then('p', "FA P N0FAR N0NOD N0USR 103_N0FAR 60")
                .then('t', FBB_TEXT)
                .then('s', "FQ\r"));
        seeds.add(Seed.of('s', LOGIN + "[BPQ-6.0-FHM$]\r")
                .then('p', "FB B N0FAR WW ALL 104_N0FAR 60")
                .then('s', "Title\r" + FBB_TEXT + "\032\r"));
        seeds.add(Seed.of('c', "0")
                .then('s', "Callsign :\rPassword :\r[WL2K-5.0-B2FWIHJM$]\r;PQ: 12345678\rCMS>\r")
                .then('s', "FS !10\r")
                .then('s', "FF\r"));
        seeds.add(Seed.of('k', "Callsign :\rPassword :\r;SQ: 1234")
                .upgrade()
                .then('k', "5678\r[WL2K-5.0-B2FWIHJM$]\r;PQ: 12345678\rCMS>\r")
                .then('g', "[Pat-0.16-B2FHM$]\rFF\r")
                .upgrade()
                .then('k', "FQ\r"));
        seeds.add(Seed.of('k', "Callsign :\r*** Unknown gateway\r").then('K').then('g', "[Pat-0.16-B2FHM$]\rFF\r"));
        seeds.add(Seed.of('F', "FA P N0FAR N0NOD.#TST.USA N0USR 103_N0FAR 60\n" + FBB_TEXT));
        return seeds.stream().filter(seed -> seed.bytes().length() > 14).toList();
    }

    private static Bytes said(List<JsonObject> lines, String speaker) {
        return Bytes.join(lines.stream()
                .filter(line ->
                        line.has("from") && line.get("from").getAsString().equals(speaker))
                .filter(line -> line.has("hex") || line.has("text"))
                .map(line -> line.has("hex")
                        ? Bytes.hex(line.get("hex").getAsString())
                        : Bytes.latin1(line.get("text").getAsString()))
                .toList());
    }

    private static Bytes proposals(String lines) {
        return Bytes.latin1(String.format(
                Locale.ROOT, "%s\rF> %02X\r", lines, -(lines.chars().sum() + '\r') & 0xFF));
    }

    private static void readWinlink(Bytes message) throws MalformedException {
        Letter letter = winlink(message);
        RoundTrip.same(
                contents(letter),
                B2Writer.write(letter, List.of(MailAddress.of(Frames.FAR)), List.of(), "N0NOD"),
                again -> contents(winlink(again)));
        FbbText.write(letter, letter.trace());
    }

    private static List<Bytes> contents(Letter letter) {
        return letter.attachments().stream().map(Attachment::content).toList();
    }

    private static Letter winlink(Bytes message) throws MalformedException {
        return B2Reader.read(
                message,
                "ID1",
                Instant.EPOCH,
                text -> {
                    try {
                        return Optional.of(B2Reader.address(text));
                    } catch (IllegalArgumentException e) {
                        return Optional.empty();
                    }
                },
                true);
    }

    /** The first line is the proposal. */
    private static void readFbb(Bytes text) throws MalformedException {
        String line = text.toLatin1().split("\n", 2)[0];
        Proposal proposal = Proposal.parse(line);
        if (proposal.command().matches("F[AB]")) {
            Letter letter = FbbText.read(proposal, "Title", Script.after(text, line.length() + 1), Instant.EPOCH);
            FbbText.write(letter, letter.trace());
            B2Writer.write(letter, letter.recipients(), letter.trace(), "N0NOD");
        }
    }

    /** The forwarder and its store, and the connection that the steps speak on. */
    private final class Forwarding {
        private final Bench bench;
        private final Peer called;
        private final Peer cms;
        private final Peer atTheGateway;
        private Peer peer;

        Forwarding(Bench bench) {
            this.bench = bench;
            Settings usual = Settings.defaults();
            Settings settings = new Settings(
                    Optional.of(Endpoint.parse(LISTEN)),
                    usual.allow(),
                    usual.call(),
                    Optional.of(Address.parse(CMS)),
                    Optional.of("secret"),
                    usual.postOffice(),
                    usual.maxSessions(),
                    usual.timeout());
            Mail mail = bench.mail();
            bench.start("b2f", scope -> new Forwarder(scope, settings, mail, Accounts.users()));
            this.called = Peer.answering(bench, bench.node(), PARTNER);
            this.cms = Peer.answering(bench, bench.node(), CMS);
            this.atTheGateway = Peer.arriving(bench, "local:mail.gateway", "ax25:vhf/N0FAR");
            this.peer = Peer.dialling(bench, "tcp:" + LISTEN);
        }

        void send(Bytes stream) {
            peer.send(stream);
            bench.world().settle();
            String answer = peer.drain().toLatin1();
            reach("offered", answer.contains("FC EM"));
            reach(
                    "stored",
                    answer.contains("FF")
                            && peer != called
                            && bench.mail().find(1).isPresent());
        }

        void sendAsCms(Bytes stream) {
            atTheGateway.send(Bytes.EMPTY);
            cms.send(stream);
            bench.world().settle();
            reach("answered a challenge of the CMS", cms.drain().toLatin1().contains(";SR: "));
            reach("passed through", atTheGateway.drain().toLatin1().contains("CMS>"));
        }

        void haveTheNodeCall(String protocol) throws MailRefusedException {
            if (peer != called) {
                peer = called;
                Route route = new Route(
                        "far",
                        protocol,
                        Optional.of(Frames.FAR),
                        Optional.of(Address.parse(PARTNER)),
                        Optional.empty(),
                        Optional.of("secret"),
                        List.of(),
                        Map.of());
                bench.mail().use(Directory.of(RouteRule.of(route, "N0FAR")));
                bench.mail()
                        .post(Letter.from(MailAddress.parse("N0USR"), Instant.EPOCH)
                                .to(MailAddress.of(Frames.FAR))
                                .subject("Hello")
                                .body("Text\n")
                                .build());
            }
            bench.mail().forward("far");
        }
    }
}
