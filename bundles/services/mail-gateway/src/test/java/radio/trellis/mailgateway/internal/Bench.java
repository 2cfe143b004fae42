package radio.trellis.mailgateway.internal;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.AllowList;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.mail.Folder;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.mail.Route;
import radio.trellis.api.service.Running;
import radio.trellis.api.service.Service;
import radio.trellis.api.user.Levels;
import radio.trellis.api.user.User;
import radio.trellis.api.user.Users;
import radio.trellis.core.internal.Kernel;
import radio.trellis.core.internal.host.Machine;
import radio.trellis.core.internal.loop.EventLoop;
import radio.trellis.mail.internal.PostOffice;
import radio.trellis.mail.internal.route.Directory;
import radio.trellis.mail.internal.route.RouteRule;
import radio.trellis.mail.internal.route.Schedule;
import radio.trellis.mailgateway.internal.mime.Addresses;
import radio.trellis.testkit.FreePort;

/** A store and a gateway on the real loop, since the gateway's sessions have threads and its libraries sockets. */
final class Bench implements AutoCloseable {
    static final Addresses ADDRESSES = new Addresses(Settings.DOMAIN);
    static final Instant DATE = Instant.parse("2026-01-02T03:04:00Z");

    final int smtp = FreePort.find();
    final int pop3 = FreePort.find();
    final PostOffice mail;

    private final EventLoop loop;
    private final Kernel kernel;
    private final Settings settings;
    private Running<Gateway> gateway;
    private int callers;

    /** Every password is "secret". Q2LOW may only look. */
    private record Account(Callsign call) implements User {
        @Override
        public int level() {
            return call.base().equals("Q2LOW") ? Levels.ANYONE : Levels.USER;
        }

        @Override
        public boolean hasPassword(String password) {
            return password.equals("secret");
        }

        @Override
        public Optional<String> plainPassword() {
            return Optional.empty();
        }
    }

    private static final class Accounts implements Users {
        @Override
        public Optional<User> find(Callsign call) {
            return all().stream().filter(user -> user.call().equals(call)).findFirst();
        }

        @Override
        public List<User> all() {
            return Stream.of("N0USR", "Q2LOW", "Q2USR")
                    .<User>map(call -> new Account(Callsign.parse(call)))
                    .toList();
        }

        @Override
        public Optional<User> authenticate(Callsign call, String password) {
            return find(call).filter(user -> user.hasPassword(password));
        }
    }

    Bench(Optional<Path> certificate, List<String> acceptFrom) throws IOException {
        this(certificate, acceptFrom, List.of());
    }

    Bench(Optional<Path> certificate, List<String> acceptFrom, List<String> allow) throws IOException {
        EventLoop events = new EventLoop();
        loop = events;
        kernel = new Kernel(loop, scope -> new Machine(events, scope));
        settings = new Settings(
                Optional.of(new Endpoint("127.0.0.1", smtp)),
                Optional.of(new Endpoint("127.0.0.1", pop3)),
                AllowList.parse(allow),
                ADDRESSES,
                Path.of(""),
                certificate,
                List.of(),
                !acceptFrom.isEmpty(),
                acceptFrom);
        mail = kernel.nodeFor("mail")
                .startApplication(
                        "mail",
                        scope -> new PostOffice(
                                scope, radio.trellis.mail.internal.Settings.defaults(Callsign.parse("N0NOD-8"))))
                .call(office -> office);
        gateway = start();
        for (int port : List.of(smtp, pop3)) {
            patiently()
                    .ignoreExceptions()
                    .untilAsserted(() -> new Socket(InetAddress.getLoopbackAddress(), port).close());
        }
    }

    static ConditionFactory patiently() {
        return Awaitility.await().pollInterval(Duration.ofMillis(10)).atMost(Duration.ofMinutes(2));
    }

    static Letter.Builder letter(String from, String... to) {
        Letter.Builder letter =
                Letter.from(MailAddress.parse(from), DATE).subject("Hello").body("Text\n");
        Stream.of(to).map(MailAddress::parse).forEach(letter::to);
        return letter;
    }

    /** Says something as a caller from another host, with no socket, and waits for some text in the answer. */
    void callFrom(String host, int port, String said, String answer) {
        Queue<String> heard = new ConcurrentLinkedQueue<>();
        kernel.nodeFor("caller").startApplication("caller " + callers++, scope -> {
            Connection circuit = scope.switchboard()
                    .offer(Address.parse("tcp:127.0.0.1:" + port), Address.parse("tcp:" + host + ":40000"))
                    .orElseThrow();
            circuit.handleWith(message -> heard.add(message.bytes().toLatin1()));
            circuit.send(said);
            return new Service() {};
        });
        patiently().until(() -> String.join("", heard), text -> text.contains(answer));
    }

    /** An upgrade that holds the new version's events back, as the plugin manager does, until the result is committed. */
    Supervisor.Replacement beginUpgrade() {
        Supervisor.Replacement replacement = kernel.replace("mail-gateway");
        upgrade();
        return replacement;
    }

    /** Two upgrades, the second of which begins before the first has let the gateway have a single event. */
    void upgradeTwiceAtOnce() {
        Supervisor.Replacement first = beginUpgrade();
        Semaphore busy = new Semaphore(0);
        gateway.run(unused -> busy.acquireUninterruptibly());
        first.commit();
        Supervisor.Replacement second = kernel.replace("mail-gateway");
        busy.release();
        upgrade();
        second.commit();
    }

    void upgrade() {
        gateway.close();
        gateway = start();
    }

    /** Makes one route, calls it, and returns how that ended. */
    String call(String protocol, int port, String... options) {
        Route route = new Route(
                "internet",
                protocol,
                Optional.empty(),
                Optional.of(Address.parse("tcp:127.0.0.1:" + port)),
                Optional.of("N0USR"),
                Optional.of("secret"),
                List.of(),
                Route.parseOptions(List.of(options)));
        mail.use(Directory.of(RouteRule.of(route, "SMTP:*").withSchedule(Schedule.manual())));
        return call();
    }

    String call() {
        mail.forward("internet");
        return patiently()
                .until(
                        () -> mail.routes().get(0),
                        status -> !status.busy() && !status.state().contains("next in"))
                .state();
    }

    List<Letter> inbox(String owner) {
        return mail.list(Folder.inbox(MailAddress.parse(owner)), 100).stream()
                .map(entry -> mail.read(entry.number()).orElseThrow())
                .toList();
    }

    @Override
    public void close() {
        kernel.close();
        loop.close();
    }

    private Running<Gateway> start() {
        return kernel.nodeFor("mail-gateway")
                .startApplication("mail-gateway", scope -> new Gateway(scope, settings, mail, new Accounts()));
    }
}
