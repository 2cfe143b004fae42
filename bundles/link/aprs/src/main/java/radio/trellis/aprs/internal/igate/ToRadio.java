package radio.trellis.aprs.internal.igate;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.service.State;
import radio.trellis.api.text.Table;
import radio.trellis.api.time.Durations;
import radio.trellis.aprs.internal.packet.TextPacket;

/** The rules for passing a packet from APRS-IS to the radio, and the memory of stations that they need. */
final class ToRadio {
    private static final Set<String> BARRED = Set.of("TCPXX", "qAX", "NOGATE", "RFONLY");
    private static final String POSITION_TYPES = "!=/@`'$";

    private final IgateSettings settings;
    private final Recent onRadio;
    private final Recent onInternet;

    /** Like {@link #owedPosition}, keyed by {@link #at}. */
    private final Recent inReach;

    /** Senders whose next position follows their message, so that the addressee sees where they are. */
    private final Recent owedPosition;

    private final Map<String, Recent> tables = new LinkedHashMap<>();

    ToRadio(IgateSettings settings) {
        this.settings = settings;
        this.onRadio = table("radio");
        this.onInternet = table("internet");
        this.inReach = table("reach");
        this.owedPosition = table("owed");
    }

    /** The inner source of a third-party packet was not heard; its sender, if it came from APRS-IS, is an IGate. */
    void heard(String port, Frame frame, TextPacket packet, long now) {
        onRadio.note(packet.source(), now);
        if (settings.transmit().contains(port) && hopsMade(frame) <= settings.maxHops()) {
            inReach.note(at(port, packet.source()), now);
        }
        if (isGatedFromInternet(packet)) {
            onInternet.note(packet.source(), now);
        }
    }

    /** Takes note of a packet from the server, and returns the ports on which it should be sent. */
    List<String> portsFor(TextPacket packet, long now) {
        String sender = key(packet.source());
        if (packet.passes(ToInternet.INTERNET)) {
            onInternet.note(sender, now);
        }
        if (packet.passes(BARRED)
                || onRadio.has(sender, now)
                || sender.equals(settings.login().call().toString())) {
            return List.of();
        }
        Optional<String> addressee = packet.addressee().map(ToRadio::key);
        if (addressee.isPresent()) {
            boolean needsUs = !addressee.get().startsWith("BLN") && !onInternet.has(addressee.get(), now);
            return needsUs ? portsIn(inReach, addressee.get(), now) : List.of();
        }
        boolean isPosition = !packet.information().isEmpty()
                && POSITION_TYPES.indexOf(packet.information().charAt(0)) >= 0;
        return isPosition ? portsIn(owedPosition, sender, now) : List.of();
    }

    void sent(String port, TextPacket packet, long now) {
        if (packet.addressee().isPresent()) {
            owedPosition.note(at(port, key(packet.source())), now);
        } else {
            owedPosition.forget(at(port, key(packet.source())));
        }
    }

    Table stationsInReach(long now) {
        Table table = new Table("Port", "Station", "Heard", "Messages");
        inReach.all(now).forEach((entry, heardAt) -> {
            String[] portAndCall = entry.split("/", 2);
            table.add(
                    portAndCall[0],
                    portAndCall[1],
                    Durations.format(Duration.ofNanos(now - heardAt)) + " ago",
                    onInternet.has(portAndCall[1], now) ? "not sent: it is on the internet" : "sent");
        });
        return table;
    }

    State save() {
        State state = State.part();
        tables.forEach((name, table) -> state.put(name, table.save()));
        return state;
    }

    void restore(State saved) {
        tables.forEach((name, table) -> table.restore(saved.getPart(name)));
    }

    private Recent table(String name) {
        Recent table = new Recent(settings.heardWithin());
        tables.put(name, table);
        return table;
    }

    private List<String> portsIn(Recent table, String station, long now) {
        return settings.transmit().stream()
                .filter(port -> table.has(at(port, station), now))
                .toList();
    }

    private static String at(String port, String station) {
        return port + "/" + station;
    }

    private static String key(String call) {
        return (call.endsWith("-0") ? call.substring(0, call.length() - 2) : call).toUpperCase(Locale.ROOT);
    }

    /** Quirk: some digipeaters leave the spent alias after their call, so {@code N0ONE,WIDE1*} is one hop. */
    private static int hopsMade(Frame frame) {
        int hops = 0;
        boolean afterCall = false;
        for (Callsign field : frame.repeatedBy()) {
            boolean alias = IgateSettings.isFlood(field);
            hops += alias && afterCall ? 0 : 1;
            afterCall = !alias;
        }
        return hops;
    }

    private static boolean isGatedFromInternet(TextPacket packet) {
        try {
            return packet.isThirdParty() && packet.inner().passes(ToInternet.INTERNET);
        } catch (MalformedException e) {
            return false;
        }
    }
}
