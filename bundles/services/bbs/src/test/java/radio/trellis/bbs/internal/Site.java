package radio.trellis.bbs.internal;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;
import radio.trellis.api.mail.Route;
import radio.trellis.api.service.Home;
import radio.trellis.api.service.Running;
import radio.trellis.api.text.TextFiles;
import radio.trellis.api.user.User;
import radio.trellis.api.user.Users;
import radio.trellis.b2f.internal.Forwarder;
import radio.trellis.mail.internal.PostOffice;
import radio.trellis.mail.internal.route.Directory;
import radio.trellis.mail.internal.route.RouteRule;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

/** A simulated node with the real mail store and a BBS. */
final class Site {
    static final String PROMPT = "de N0NOD>\r";

    final Simulation world = new Simulation(1);
    final SimulatedNode node = world.node("N0NOD");
    final PostOffice mail;
    private final Settings settings;
    private Running<Bbs> bbs;

    Site(Path home) {
        settings = new Settings(new Home(home), 100, Duration.ofMinutes(15), 60_000, 100_000);
        Route east = Route.of("east", "none", Callsign.parse("N0BBS"), Address.parse("call:N0BBS"));
        mail = node.startApplication(
                        "mail",
                        scope -> new PostOffice(
                                scope,
                                radio.trellis.mail.internal.Settings.defaults(Callsign.parse("N0NOD-8"))
                                        .withLimits(50_000, 1 << 30),
                                Directory.of(RouteRule.of(east))))
                .call(started -> started);
        bbs = node.startApplication("bbs", scope -> new Bbs(scope, settings, mail));
    }

    /** Types lines, and returns all up to the next prompt. */
    static String ask(Terminal user, String... lines) {
        user.send(Bytes.utf8(String.join("\r", lines) + "\r"));
        return TextFiles.decode(Bytes.latin1(user.expect(PROMPT).replace(PROMPT, "")));
    }

    Terminal user(String call) {
        Terminal user = node.dial("call:N0NOD-8?from=" + call);
        user.expect(PROMPT);
        return user;
    }

    void startForwarding() {
        Users nobody = new Users() {
            @Override
            public Optional<User> find(Callsign call) {
                return Optional.empty();
            }

            @Override
            public List<User> all() {
                return List.of();
            }

            @Override
            public Optional<User> authenticate(Callsign call, String password) {
                return Optional.empty();
            }
        };
        node.startApplication(
                "b2f", scope -> new Forwarder(scope, radio.trellis.b2f.internal.Settings.defaults(), mail, nobody));
    }

    void upgrade() {
        world.settle();
        bbs.close();
        bbs = node.startApplication("bbs", scope -> new Bbs(scope, settings, mail));
    }
}
