package radio.trellis.ax25.internal;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import radio.trellis.api.text.Table;
import radio.trellis.api.time.Durations;

/** Links as the sysop sees them. */
final class LinkTable {
    private LinkTable() {}

    static Table of(List<Link> links, long now) {
        Table table = new Table(
                "Port",
                "Local",
                "Remote",
                "State",
                "Modulo",
                "Recovery",
                "Window",
                "Paclen",
                "RTT",
                "Retries",
                "Resent",
                "Sent",
                "Received",
                "Bit/s");
        for (Link link : links) {
            Route route = link.route();
            Traffic traffic = link.traffic();
            table.add(
                    route.port(),
                    route.local(),
                    route.remote() + (route.path().isEmpty() ? "" : " via " + route.via()),
                    state(link),
                    link.terms().modulus(),
                    link.terms().recovery() + (link.terms().compress() ? ", zlib" : ""),
                    link.pacing().window(),
                    link.pacing().paclen(),
                    Durations.format(Duration.ofNanos(link.enquiry().usualWait())),
                    Math.max(0, link.enquiry().tries() - 1),
                    traffic.resent,
                    traffic.bytesSent,
                    traffic.bytesReceived,
                    traffic.bitsPerSecond(now));
        }
        return table;
    }

    private static String state(Link link) {
        if (link.phase() != Phase.CONNECTED) {
            return link.phase().name().toLowerCase(Locale.ROOT);
        }
        if (link.enquiry().tries() > 1) {
            return "recovering";
        }
        return link.sender().isPeerBusy() ? "remote busy" : link.sessions().isBusy() ? "local busy" : "connected";
    }
}
