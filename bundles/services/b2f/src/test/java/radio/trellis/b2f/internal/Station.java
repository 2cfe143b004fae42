package radio.trellis.b2f.internal;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.Address;
import radio.trellis.api.mail.Entry;
import radio.trellis.api.mail.Folder;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.api.mail.Route;
import radio.trellis.api.service.Running;
import radio.trellis.api.user.Levels;
import radio.trellis.api.user.User;
import radio.trellis.api.user.Users;
import radio.trellis.b2f.internal.lzhuf.Lzhuf;
import radio.trellis.b2f.internal.wire.Input;
import radio.trellis.b2f.internal.wire.Mode;
import radio.trellis.b2f.internal.wire.Transfer;
import radio.trellis.b2f.internal.wire.TransferReader;
import radio.trellis.mail.internal.PostOffice;
import radio.trellis.mail.internal.route.Directory;
import radio.trellis.mail.internal.route.RouteRule;
import radio.trellis.testkit.Configs;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

/** A simulated node with the real mail store and a forwarder. */
final class Station {
    static final String PAT = "[Pat-0.13.1-B2FHM$]";
    static final Instant DATE = Instant.parse("2026-01-02T03:04:00Z");

    final SimulatedNode node;
    final Map<String, String> passwords = new HashMap<>();
    PostOffice mail;
    private final radio.trellis.mail.internal.Settings mailSettings;
    private final Directory directory;
    private final Settings settings;
    private Running<PostOffice> office;
    private Running<Forwarder> forwarder;

    Station(Simulation world, String call, RouteRule... routes) {
        this(world, store(call), Map.of(), routes);
    }

    Station(
            Simulation world,
            radio.trellis.mail.internal.Settings store,
            Map<String, Object> keys,
            RouteRule... routes) {
        node = world.node(store.call().base());
        mailSettings = store;
        directory = Directory.of(routes);
        Map<String, Object> all = new HashMap<>(keys);
        all.put("listen", address(store.call().base()).substring("tcp:".length()));
        settings = B2fComponent.settings(Configs.of(B2fComponent.Config.class, all));
        office = node.startApplication("mail", scope -> new PostOffice(scope, store, directory));
        mail = office.call(started -> started);
        forwarder = startForwarder();
    }

    static radio.trellis.mail.internal.Settings store(String call) {
        return radio.trellis.mail.internal.Settings.defaults(Callsign.parse(call + "-8"))
                .withRegion("#TST.USA.NOAM");
    }

    static String address(String call) {
        return "tcp:" + call.toLowerCase(Locale.ROOT) + ".test:8774";
    }

    static RouteRule route(String protocol, String peer, String... to) {
        return route(protocol, peer, address(peer), List.of(), Map.of(), to);
    }

    static RouteRule route(
            String protocol,
            String peer,
            String address,
            List<String> script,
            Map<String, String> options,
            String... to) {
        return RouteRule.of(
                new Route(
                        peer.toLowerCase(Locale.ROOT),
                        protocol,
                        Optional.of(Callsign.parse(peer)),
                        Optional.of(Address.parse(address)),
                        Optional.empty(),
                        Optional.of("TESTPASS"),
                        script,
                        options),
                to);
    }

    static Letter.Builder letter(String from, String... to) {
        Letter.Builder letter =
                Letter.from(MailAddress.parse(from), DATE).subject("Hello").body("Text\n");
        Stream.of(to).map(MailAddress::parse).forEach(letter::to);
        return letter;
    }

    static Bytes noise(int length) {
        return Bytes.of(new Random(length).ints(length).toArray());
    }

    /** A whole Winlink message. */
    static Bytes message(String id, String to, Bytes body) {
        return Bytes.latin1("Mid: " + id + "\r\nFrom: N0AAA\r\nTo: " + to + "\r\nSubject: Hello\r\nBody: "
                        + body.length() + "\r\n\r\n")
                .concat(body);
    }

    static String proposal(String id, Bytes message) {
        return block("FC EM " + id + " " + message.length() + " "
                + Lzhuf.compress(message).length() + " 0");
    }

    static String block(String... proposals) {
        String lines = String.join("\r", proposals) + "\r";
        return lines + String.format("F> %02X\r", -lines.chars().sum() & 0xFF);
    }

    static Bytes transfer(Bytes message) {
        return Transfer.blocks("Title", Lzhuf.compress(message), 0, false);
    }

    /** Reads a transfer that does not resume, and returns the plain message. */
    static Bytes download(Terminal from, Mode mode) throws MalformedException {
        TransferReader reader = new TransferReader(mode, 1 << 20, Bytes.EMPTY);
        Input input = new Input();
        do {
            input.add(from.read(1));
        } while (!reader.read(input));
        return reader.plain();
    }

    /** Logs in by telnet, up to the prompt. */
    Terminal login(String call, String password) {
        Terminal caller = node.dial(address(node.call().base()));
        caller.expect("Callsign :\r");
        caller.send(call + "\r");
        caller.expect("Password :\r");
        caller.send(password + "\r");
        return caller;
    }

    Terminal caller(String call, String sid) {
        Terminal caller = login(call, "");
        caller.expect(">\r");
        caller.send(sid + "\r");
        return caller;
    }

    Entry post(Letter.Builder letter) throws MailRefusedException {
        return mail.post(letter.build()).orElseThrow();
    }

    List<Letter> inbox(String owner) {
        return mail.list(Folder.inbox(MailAddress.parse(owner)), 100).stream()
                .map(entry -> mail.read(entry.number()).orElseThrow())
                .toList();
    }

    String states(Entry entry) {
        return mail.find(entry.number()).orElseThrow().deliveries().stream()
                .map(delivery -> delivery.status().name())
                .collect(Collectors.joining(" "));
    }

    void upgrade(boolean mailToo) {
        forwarder.close();
        if (mailToo) {
            office.close();
            office = node.startApplication("mail", scope -> new PostOffice(scope, mailSettings, directory));
            mail = office.call(started -> started);
        }
        forwarder = startForwarder();
    }

    private Running<Forwarder> startForwarder() {
        return node.startApplication("b2f", scope -> new Forwarder(scope, settings, mail, new Accounts(passwords)));
    }

    private record Accounts(Map<String, String> passwords) implements Users {
        @Override
        public Optional<User> find(Callsign call) {
            return Optional.ofNullable(passwords.get(call.base())).map(password -> new Account(call, password));
        }

        @Override
        public List<User> all() {
            throw new UnsupportedOperationException();
        }

        @Override
        public Optional<User> authenticate(Callsign call, String password) {
            return find(call).filter(user -> user.hasPassword(password));
        }
    }

    private record Account(Callsign call, String password) implements User {
        @Override
        public int level() {
            return Levels.USER;
        }

        @Override
        public boolean hasPassword(String typed) {
            return password.equals(typed);
        }

        @Override
        public Optional<String> plainPassword() {
            return Optional.of(password);
        }
    }
}
