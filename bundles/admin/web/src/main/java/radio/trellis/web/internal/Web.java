package radio.trellis.web.internal;

import com.sun.net.httpserver.HttpHandler;
import java.util.Set;
import java.util.function.Function;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.api.common.Pid;
import radio.trellis.api.common.Registration;
import radio.trellis.api.port.Packet;
import radio.trellis.api.port.PortListener;
import radio.trellis.api.position.AprsPositions;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;

/** The service: it keeps what the page remembers, and hands that over. Requests run on the server's own threads. */
final class Web implements Service, PortListener {
    private final Services services;
    private final ChannelLoad load = new ChannelLoad();
    private final Positions positions = new Positions();
    private final RecentFrames frames = new RecentFrames();
    private final Logins logins;
    private final Router router;
    private final Registration server;

    Web(Scope scope, Settings settings, Supervisor node, Services services) {
        this(scope, settings, node, services, router -> new Server(scope, settings, router)::stop);
    }

    /** @param serve brings requests to a handler until its result is closed */
    Web(Scope scope, Settings settings, Supervisor node, Services services, Function<HttpHandler, Registration> serve) {
        this.services = services;
        logins = new Logins(scope, node::now, services);
        scope.inherited(1).ifPresent(saved -> {
            load.restore(saved.getPart("load"));
            positions.restore(saved.getPart("positions"));
            logins.restore(saved.getPart("logins"));
        });
        node.ports().forEach(port -> load.note(port, scope.now()));
        scope.ports().subscribe(this);

        Panels panels = new Panels(services);
        router = new Router(new Guard(settings.hosts()), logins, new ClassicPages(settings, node, services, panels));
        Assets.addTo(router);
        new StatusRoutes(settings, node, services, load, positions).addTo(router);
        router.openLarge("GET /api/panels", request -> Reply.json(panels.toJson()));
        router.openLarge("GET /api/monitor", request -> Reply.json(frames.toJson(request, node.now(), services)));
        new Metrics(node).addTo(router);
        logins.addTo(router);
        new MailRoutes(services).addTo(router);
        new AdminRoutes(services).addTo(router);
        server = serve.apply(router);
    }

    /** Each as {@code GET /health}. */
    Set<String> routes() {
        return router.routes();
    }

    @Override
    public void received(Packet packet) {
        note(packet, false);
        packet.frame()
                .filter(frame -> frame.isUi() && frame.uiPid() == Pid.TEXT)
                .ifPresent(frame -> services.find(AprsPositions.class).ifPresent(aprs -> positions.note(frame, aprs)));
    }

    @Override
    public void transmitted(Packet packet) {
        note(packet, true);
    }

    @Override
    public State save() {
        return State.version(1)
                .put("load", load.save())
                .put("positions", positions.save())
                .put("logins", logins.save());
    }

    @Override
    public void stop() {
        server.close();
    }

    private void note(Packet packet, boolean sent) {
        frames.add(packet, sent);
        load.note(packet.port(), packet.time());
    }
}
