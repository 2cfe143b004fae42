package radio.trellis.mail.internal;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;
import radio.trellis.api.mail.Entry;
import radio.trellis.api.mail.Exchange;
import radio.trellis.api.mail.Folder;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.api.mail.Offer;
import radio.trellis.api.mail.Route;
import radio.trellis.api.service.Running;
import radio.trellis.mail.internal.route.Directory;
import radio.trellis.mail.internal.route.RouteRule;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;

/** A post office in a simulation, with a transport that the test plays. */
final class Office {
    final Simulation world = new Simulation(1);
    final SimulatedNode node = world.node("N0NOD");
    final List<Exchange> calls = new ArrayList<>();

    private final Settings settings;
    private final Directory directory;
    private Running<PostOffice> running;
    PostOffice mail;

    Office(RouteRule... routes) {
        this(settings(), Directory.of(routes));
    }

    Office(Settings settings, Directory directory) {
        this.settings = settings;
        this.directory = directory;
        running = node.startApplication("mail", scope -> new PostOffice(scope, settings, directory));
        mail = running.call(started -> started);
        mail.carry("test", (route, exchange) -> calls.add(exchange));
    }

    static Settings settings() {
        return Settings.defaults(Callsign.parse("N0NOD-8"));
    }

    static RouteRule route(String name, String peer, String... to) {
        return RouteRule.of(Route.of(name, "test", Callsign.parse(peer), Address.parse("call:" + peer)), to);
    }

    static MailAddress address(String text) {
        return MailAddress.parse(text);
    }

    static Letter.Builder letter(String from, String... to) {
        Letter.Builder letter = Letter.from(address(from), Instant.parse("2026-01-02T03:04:00Z"))
                .subject("Hello")
                .body("Text\n");
        Stream.of(to).map(Office::address).forEach(letter::to);
        return letter;
    }

    void upgrade() {
        running.close();
        running = node.startApplication("mail", scope -> new PostOffice(scope, settings, directory));
        mail = running.call(started -> started);
        mail.carry("test", (route, exchange) -> calls.add(exchange));
    }

    void stop() {
        running.finish();
    }

    Entry post(Letter.Builder letter) throws MailRefusedException {
        return mail.post(letter.build()).orElseThrow();
    }

    Exchange caller(String call) {
        return mail.exchange("test", address(call), List.of(address(call)));
    }

    Exchange bbs(String call) {
        return mail.exchange("test", address(call), List.of());
    }

    Exchange nextCall() {
        world.runUntil(Duration.ofDays(1), () -> !calls.isEmpty());
        return calls.remove(0);
    }

    List<Entry> inbox(String owner) {
        return mail.list(Folder.inbox(address(owner)), 100);
    }

    long count(Folder.Kind kind, String owner) {
        return mail.count(Folder.of(kind, address(owner)));
    }

    /** Each delivery as its status and any route. */
    List<String> states(Entry entry) {
        return mail.find(entry.number()).orElseThrow().deliveries().stream()
                .map(each -> (each.status() + " " + each.route()).strip())
                .toList();
    }

    static List<Long> numbers(List<Offer> offers) {
        return offers.stream().map(Offer::number).toList();
    }
}
