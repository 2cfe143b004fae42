package radio.trellis.web.internal;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import radio.trellis.api.admin.ServiceStatus;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.api.port.Port;
import radio.trellis.api.text.AirText;

/** For machines that watch the node: Prometheus's text format, and a health check. */
record Metrics(Supervisor node) {
    void addTo(Router router) {
        router.openLarge("GET /metrics", request -> Reply.text("text/plain; version=0.0.4", metrics()));
        router.open("GET /health", request -> health());
    }

    private Reply health() {
        List<String> problems = Stream.concat(
                        node.ports().stream()
                                .filter(port -> !port.state().up())
                                .map(port -> "port " + port.name() + " is down"),
                        node.services().stream()
                                .filter(service -> !isWell(service))
                                .map(service -> service.name() + " is in trouble"))
                .toList();
        return Reply.json(Reply.object("healthy", problems.isEmpty(), "problems", problems))
                .withStatus(problems.isEmpty() ? 200 : 503);
    }

    private String metrics() {
        StringBuilder out = new StringBuilder();
        Runtime java = Runtime.getRuntime();
        family(out, "uptime_seconds", "gauge", Stream.of(" " + node.now() / 1e9));
        family(out, "heap_bytes", "gauge", Stream.of(" " + (java.totalMemory() - java.freeMemory())));
        family(out, "connections", "gauge", Stream.of(" " + node.connections().size()));
        ports(out, "up", port -> port.state().up() ? 1 : 0);
        ports(out, "queued_frames", Port::queued);
        ports(out, "heard_stations", port -> port.heard().size());
        ports(out, "received_frames_total", port -> port.counters().framesReceived());
        ports(out, "received_bytes_total", port -> port.counters().bytesReceived());
        ports(
                out,
                "received_airtime_seconds_total",
                port -> port.counters().airtimeReceived().toMillis() / 1e3);
        ports(out, "sent_frames_total", port -> port.counters().framesSent());
        ports(out, "sent_bytes_total", port -> port.counters().bytesSent());
        ports(
                out,
                "sent_airtime_seconds_total",
                port -> port.counters().airtimeSent().toMillis() / 1e3);
        ports(out, "bad_input_total", port -> port.counters().badInput());
        ports(out, "dropped_frames_total", port -> port.counters().dropped());
        List<ServiceStatus> services = node.services();
        family(
                out,
                "service_healthy",
                "gauge",
                services.stream().map(service -> "{" + labels(service) + "} " + (isWell(service) ? 1 : 0)));
        family(
                out,
                "service_value",
                "untyped",
                services.stream()
                        .flatMap(service -> service.counters().entrySet().stream()
                                .map(counter -> "{" + labels(service) + "," + label("name", counter.getKey()) + "} "
                                        + counter.getValue())));
        return out.toString();
    }

    private void ports(StringBuilder out, String name, Function<Port, Number> value) {
        family(
                out,
                "port_" + name,
                name.endsWith("_total") ? "counter" : "gauge",
                node.ports().stream().map(port -> "{" + label("port", port.name()) + "} " + value.apply(port)));
    }

    private static void family(StringBuilder out, String name, String type, Stream<String> samples) {
        out.append("# TYPE trellis_").append(name).append(' ').append(type).append('\n');
        samples.forEach(
                sample -> out.append("trellis_").append(name).append(sample).append('\n'));
    }

    private static boolean isWell(ServiceStatus service) {
        return service.trouble().isEmpty() && service.fault().isEmpty();
    }

    private static String labels(ServiceStatus service) {
        return label("plugin", service.plugin()) + "," + label("service", service.name());
    }

    static String label(String name, String value) {
        return name + "=\"" + AirText.display(value).replace("\\", "\\\\").replace("\"", "\\\"") + "\"";
    }
}
