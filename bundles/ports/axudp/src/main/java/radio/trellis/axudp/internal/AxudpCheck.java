package radio.trellis.axudp.internal;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.osgi.service.component.annotations.Component;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.config.Section;
import radio.trellis.api.config.SectionCheck;
import radio.trellis.api.connection.AllowList;
import radio.trellis.api.driver.SharedDeviceRules;
import radio.trellis.api.time.Durations;

/** The rules of an AXUDP port that its Metatype cannot state. */
@Component(property = SectionCheck.PID + "=" + AxudpComponent.PID)
public final class AxudpCheck implements SectionCheck {
    static final String DEFAULT_LISTEN = "127.0.0.1:10093";

    @Override
    public void check(Section section) {
        checkKey(section, "allow", () -> AllowList.parse(section.list("allow")));
        checkKey(section, "broadcast", () -> AxudpSettings.parseBroadcast(section.list("broadcast")));
        checkKey(section, "peers", () -> checkPeers(section));
        section.value("keepalive")
                .map(Durations::parse)
                .filter(interval -> !interval.isZero() && interval.toSeconds() < 1)
                .ifPresent(interval -> section.reject("keepalive", "give 1s or more, or 0 for none"));
    }

    private static void checkKey(Section section, String key, Runnable rule) {
        try {
            rule.run();
        } catch (IllegalArgumentException e) {
            section.reject(key, String.valueOf(e.getMessage()));
        }
    }

    private static void checkPeers(Section section) {
        List<PeerAddress> peers = peers(section);
        Set<Callsign> calls = new HashSet<>();
        for (PeerAddress peer : peers) {
            if (!calls.add(peer.call())) {
                section.reject("peers", peer.call() + " is listed twice");
            }
        }
        for (Callsign quiet : AxudpSettings.parseCalls(section.list("quiet-peers"))) {
            if (!calls.contains(quiet)) {
                section.reject("quiet-peers", quiet + " is not one of the peers");
            }
        }
        for (Section earlier : SharedDeviceRules.earlierOnSameDevice(section, AxudpCheck::listen)) {
            peers.stream()
                    .map(PeerAddress::endpoint)
                    .filter(endpoint -> hasPeerAt(earlier, endpoint))
                    .findFirst()
                    .ifPresent(endpoint -> section.reject(
                            "peers",
                            endpoint + " is also a peer of port " + earlier.name()
                                    + ", which listens on the same address; give one of them another 'listen'"));
        }
    }

    private static boolean hasPeerAt(Section other, Endpoint endpoint) {
        try {
            return peers(other).stream().map(PeerAddress::endpoint).anyMatch(endpoint::equals);
        } catch (IllegalArgumentException e) {
            // That section gets an error of its own.
            return false;
        }
    }

    private static Endpoint listen(Section section) {
        return Endpoint.parse(section.value("listen").orElse(DEFAULT_LISTEN));
    }

    private static List<PeerAddress> peers(Section section) {
        return section.list("peers").stream().map(PeerAddress::parse).toList();
    }
}
