package radio.trellis.runtime.importer;

import java.util.List;
import java.util.Set;

/** The APRSDIGI block of bpq32.cfg. */
final class BpqAprs {
    private final Block old;
    private final Draft draft;
    private final Set<Integer> ports;

    BpqAprs(Block old, Draft draft, Set<Integer> ports) {
        this.old = old;
        this.draft = draft;
        this.ports = ports;
    }

    void convert() {
        if (old.find("ISHOST").isPresent()) {
            draft.section("igate")
                    .convert("server", old, "ISHOST", host -> Words.endpoint(host, old.use("ISPORT", "14580")))
                    .copy("call", old, "APRSCALL")
                    .copy("passcode", old, "ISPASSCODE")
                    .copy("filter", old, "ISFILTER");
            old.all("GATEDPATH").forEach(this::transmit);
        }
        for (Statement path : old.all("APRSPATH")) {
            int number = port(path);
            if (ports.contains(number)) {
                route(number, path);
                beacon(number, path);
            } else {
                path.skip("it is not for a port that was imported");
            }
        }
        if (draft.has("igate") && !draft.section("igate").keys().contains("ports")) {
            // With no list, [igate] would gate every port.
            old.skip("no port is mapped to the internet", "ISHOST", "ISPORT", "ISPASSCODE", "ISFILTER", "GATEDPATH");
            draft.remove(draft.section("igate"));
        }
        if (draft.has("aprs")) {
            Section aprs = draft.section("aprs").add("prefixes", List.of()).copy("max-hops", old, "MAXTRACEHOPS");
            // BPQ shortens a path that asks for too much, and does not drop the packet.
            aprs.set("trap", "yes")
                    .explain("a repeat is always marked with the port's call", old.all("REPLACEDIGICALLS"));
            old.all("TRACECALLS", "FLOODCALLS").forEach(line -> aprs.add("prefixes", Words.items(line.value()), line));
            old.all("DIGICALLS").forEach(line -> aprs.add("aliases", Words.items(line.value()), line));
            old.find("APRSCALL").ifPresent(call -> call.note("repeats are marked with each port's call"));
        }
    }

    private void transmit(Statement path) {
        Section igate = draft.section("igate");
        List<String> hops = targets(path);
        if (!ports.contains(port(path)) || hops.isEmpty() || !old.all("RXONLY").isEmpty()) {
            path.skip("it has no path, its port was not imported, or RXONLY is set");
        } else if (igate.keys().contains("transmit")) {
            igate.add("transmit", Words.port(port(path)), path);
            path.note("every port uses the first GATEDPATH");
        } else {
            igate.add("transmit", Words.port(port(path)), path).add("via", Words.from(hops, 1), path);
        }
    }

    /** With no DIGIMAP, a port repeats to itself and to the internet. */
    private void route(int number, Statement path) {
        String name = Words.port(number);
        Statement map = old.all("DIGIMAP").stream()
                .filter(line -> port(line) == number)
                .findFirst()
                .orElse(path);
        List<String> targets = map.equals(path) ? List.of(String.valueOf(number), "IS") : targets(map.carry());
        boolean repeats = targets.contains(String.valueOf(number))
                && !old.all("TRACECALLS", "FLOODCALLS", "DIGICALLS").isEmpty();
        if (repeats) {
            draft.section("aprs").add("ports", name, map);
        }
        if (draft.has("igate") && targets.contains("IS")) {
            draft.section("igate").add("ports", name, map);
        }
        for (String target : targets) {
            int other = Words.number(target, number);
            if (other != number && repeats) {
                draft.section("aprs").add("cross-band", name + ">" + Words.port(other), map);
            } else if (other != number) {
                map.skip("a port repeats to another only if it repeats on itself too");
            }
        }
    }

    private void beacon(int number, Statement path) {
        List<String> hops = targets(path);
        if (hops.isEmpty()
                || old.find("LAT").isEmpty()
                || old.find("BEACONINTERVAL").isEmpty()) {
            path.carry().note("there is no position beacon without a path, LAT, LON and an interval");
            return;
        }
        Section beacon = draft.beacon(path)
                .add("ports", Words.port(number))
                .copy("call", old, "APRSCALL")
                .convert("latitude", old, "LAT", Words::angle)
                .convert("longitude", old, "LON", Words::angle)
                .convert("symbol", old, "SYMBOL", code -> old.use("SYMSET", "/") + code)
                .copy("text", old, "STATUSMSG")
                .convert("every", old, "BEACONINTERVAL", minutes -> Math.max(5, Words.number(minutes, 0)) + "m");
        Beacons.path(beacon, hops, path);
    }

    private static int port(Statement line) {
        return Words.number(line.value().replaceFirst("\\s*=.*", ""), -1);
    }

    private static List<String> targets(Statement line) {
        return Words.items(Words.upper(line.value().replaceFirst("^[^=]*=?", "")));
    }
}
