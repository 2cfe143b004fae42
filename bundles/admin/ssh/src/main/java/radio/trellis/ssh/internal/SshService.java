package radio.trellis.ssh.internal;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.KeyPair;
import java.security.PublicKey;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import org.apache.sshd.common.AttributeRepository.AttributeKey;
import org.apache.sshd.common.config.keys.KeyUtils;
import org.apache.sshd.common.keyprovider.KeyPairProvider;
import org.apache.sshd.common.session.Session;
import org.apache.sshd.common.session.SessionListener;
import org.apache.sshd.server.SshServer;
import org.apache.sshd.server.session.ServerSession;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.service.Counter;
import radio.trellis.api.service.Home;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;

/** Listens, and lets in the holders of authorized keys. SSHD calls it on threads of its own. */
final class SshService implements Service, SessionListener {
    private static final Logger LOG = LoggerFactory.getLogger(SshService.class);
    private static final int MAX_CONNECTIONS = 16;
    private static final int MAX_WAITING_PER_ADDRESS = 4;
    private static final Duration RETRY = Duration.ofSeconds(10);
    private static final AttributeKey<String> FINGERPRINT = new AttributeKey<>();

    private final Scope scope;
    private final Endpoint endpoint;
    private final AuthorizedKeys authorized;
    private final Home home;
    private final KeyPair hostKey;
    private final Counter logins;
    private @Nullable SshServer server;

    SshService(Scope scope, Endpoint endpoint, AuthorizedKeys authorized, Home home) {
        this.scope = scope;
        this.endpoint = endpoint;
        this.authorized = authorized;
        this.home = home;
        this.hostKey = HostKey.open(home.data().resolve("ssh"));
        this.logins = scope.counter("logins");
        listen();
    }

    String describeKeys() {
        StringJoiner text = new StringJoiner("\n");
        text.add("host  " + KeyUtils.getFingerPrint(hostKey.getPublic()));
        AuthorizedKeys.Contents contents = authorized.read();
        contents.keys().forEach(key -> text.add(("login " + key.fingerprint() + " " + key.comment()).strip()));
        contents.problems().forEach(text::add);
        return text.toString();
    }

    @Override
    public void sessionCreated(Session session) {
        if (session.getFactoryManager() instanceof SshServer owner && !hasRoomFor(session, owner)) {
            scope.execute(() -> scope.badInput("too many connections, the latest from " + session.getRemoteAddress()));
            session.close(true);
        }
    }

    @Override
    public void sessionEvent(Session session, SessionListener.Event event) {
        if (event == SessionListener.Event.Authenticated) {
            LOG.info(
                    "SSH login from {} with the key {}", session.getRemoteAddress(), session.getAttribute(FINGERPRINT));
            scope.execute(logins::increment);
        }
    }

    @Override
    public void sessionClosed(Session session) {
        if (!session.isAuthenticated()) {
            scope.execute(() -> scope.badInput("no login from " + session.getRemoteAddress()));
        }
    }

    @Override
    public void stop() {
        if (server != null) {
            close(server);
        }
    }

    private void listen() {
        SshServer fresh = SshServers.create(this::mayLogIn);
        fresh.setHost(endpoint.host());
        fresh.setPort(endpoint.port());
        fresh.setKeyPairProvider(KeyPairProvider.wrap(hostKey));
        fresh.setShellFactory(channel -> new ShellSession(home.root(), Optional.empty()));
        fresh.setCommandFactory((channel, line) -> new ShellSession(home.root(), Optional.of(line)));
        fresh.addSessionListener(this);
        try {
            fresh.start();
            server = fresh;
            scope.clearTrouble();
            authorized.read().problems().forEach(LOG::warn);
        } catch (IOException | IllegalArgumentException e) {
            close(fresh);
            scope.reportTrouble("cannot listen on " + endpoint + ": " + e.getMessage());
            scope.after(RETRY, this::listen);
        }
    }

    /** Whether the key is listed. SSHD then has the client prove that it holds it. */
    private boolean mayLogIn(String anyUser, PublicKey key, ServerSession session) {
        Optional<AuthorizedKeys.Authorized> found = authorized.read().find(key);
        found.ifPresent(entry -> session.setAttribute(FINGERPRINT, entry.fingerprint()));
        return found.isPresent();
    }

    /** One stranger must not be able to use up all the connections, and so lock the sysop out. */
    private static boolean hasRoomFor(Session session, SshServer owner) {
        List<? extends Session> others = owner.getActiveSessions().stream()
                .filter(other -> !other.equals(session))
                .toList();
        long waiting = others.stream()
                .filter(other -> !other.isAuthenticated() && host(other).equals(host(session)))
                .count();
        return others.size() < MAX_CONNECTIONS && waiting < MAX_WAITING_PER_ADDRESS;
    }

    private static String host(Session session) {
        return session.getRemoteAddress() instanceof InetSocketAddress address ? address.getHostString() : "";
    }

    private static void close(SshServer server) {
        try {
            server.close();
        } catch (IOException e) {
            LOG.warn("The SSH server did not close: {}", e.toString());
        }
    }
}
