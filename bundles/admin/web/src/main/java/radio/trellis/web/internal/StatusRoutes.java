package radio.trellis.web.internal;

import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import radio.trellis.api.admin.ConnectionStatus;
import radio.trellis.api.admin.PluginStatus;
import radio.trellis.api.admin.Plugins;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;
import radio.trellis.api.port.Heard;
import radio.trellis.api.port.Port;
import radio.trellis.api.port.PortCounters;
import radio.trellis.api.service.Identity;
import radio.trellis.api.text.AirText;

/** What anybody may know of the node itself. */
record StatusRoutes(Settings settings, Supervisor node, Services services, ChannelLoad load, Positions positions) {
    private static final int MAX_ROWS = 2000;

    void addTo(Router router) {
        router.open("GET /api/node", request -> Reply.json(identity(request)));
        router.open(
                "GET /api/ports",
                request -> Reply.json(node.ports().stream().map(this::port).toList()));
        router.openLarge(
                "GET /api/heard",
                request -> Reply.json(node.ports().stream()
                        .flatMap(port -> port.heard().stream().map(heard -> Map.entry(port, heard)))
                        .sorted(Comparator.comparingLong(
                                each -> -each.getValue().lastAt()))
                        .limit(MAX_ROWS)
                        .map(each -> heard(each.getKey(), each.getValue()))
                        .toList()));
        router.openLarge(
                "GET /api/connections",
                request -> Reply.json(node.connections().stream()
                        .filter(link -> request.isFromSysop() || isWithStation(link))
                        .limit(MAX_ROWS)
                        .map(this::connection)
                        .toList()));
        router.open(
                "GET /api/plugins",
                request -> Reply.json(services.need(Plugins.class).list().stream()
                        .map(plugin -> plugin(plugin, request.isFromSysop()))
                        .toList()));
    }

    /** The others have internet addresses and device names in them. */
    static boolean isWithStation(ConnectionStatus link) {
        return !Set.of(Address.TCP, Address.SERIAL, Address.LOCAL)
                .contains(link.peer().scheme());
    }

    private Map<String, Object> identity(Request request) {
        Optional<Identity> identity = services.find(Identity.class);
        return Reply.object(
                "call", identity.map(own -> own.call().toString()).orElse(""),
                "alias", identity.flatMap(Identity::alias).orElse(""),
                "sysop", settings.sysop(),
                "location", settings.location(),
                "uptimeSeconds", secondsSince(0),
                "canLogIn", request.isPrivate(),
                "loggedIn", request.isFromSysop());
    }

    private Map<String, Object> port(Port port) {
        PortCounters counters = port.counters();
        return Reply.object(
                "name", port.name(),
                "description", port.description(),
                "driver", port.driver(),
                "up", port.state().up(),
                "reason", port.state().reason(),
                "bitrate", port.channel().bitrate(),
                "framesReceived", counters.framesReceived(),
                "framesSent", counters.framesSent(),
                "badInput", counters.badInput(),
                "dropped", counters.dropped(),
                "queued", port.queued(),
                "loadStepSeconds", ChannelLoad.STEP.toSeconds(),
                "loadPercent", load.percentages(port.name(), node.now()));
    }

    private Map<String, Object> heard(Port port, Heard heard) {
        Map<String, Object> json = Reply.object(
                "call", heard.call().toString(),
                "port", port.name(),
                "via", heard.via().stream().map(Callsign::toString).toList(),
                "frames", heard.frames(),
                "agoSeconds", secondsSince(heard.lastAt()));
        positions
                .of(heard.call())
                .ifPresent(fix -> json.putAll(Reply.object(
                        "latitude",
                        fix.latitude(),
                        "longitude",
                        fix.longitude(),
                        "comment",
                        AirText.display(fix.comment()))));
        return json;
    }

    private Map<String, Object> connection(ConnectionStatus link) {
        return Reply.object(
                "id", link.id(),
                "service", link.service(),
                "peer", AirText.display(link.peer().scheme() + ":" + link.peer().target()),
                "incoming", link.incoming(),
                "phase", link.phase().name().toLowerCase(Locale.ROOT),
                "ageSeconds", secondsSince(link.since()),
                "bytesReceived", link.bytesReceived(),
                "bytesSent", link.bytesSent());
    }

    private static Map<String, Object> plugin(PluginStatus plugin, boolean forSysop) {
        return Reply.object(
                "name", plugin.name(),
                "version", plugin.version(),
                "condition", plugin.condition().name().toLowerCase(Locale.ROOT),
                "shipped", plugin.shipped(),
                "previous", plugin.previous().orElse(""),
                "detail", forSysop ? plugin.detail() : "");
    }

    private long secondsSince(long time) {
        return TimeUnit.NANOSECONDS.toSeconds(node.now() - time);
    }
}
