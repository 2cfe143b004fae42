package radio.trellis.dstar.internal.osgi;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.osgi.service.component.annotations.Component;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.config.Section;
import radio.trellis.api.config.SectionCheck;
import radio.trellis.api.connection.AllowList;
import radio.trellis.dstar.internal.control.Ticket;
import radio.trellis.dstar.internal.reflector.Member;
import radio.trellis.dstar.internal.reflector.ReflectorSettings;
import radio.trellis.dstar.internal.wire.Calls;

/** Checks the lists of all three sections, whose keys mean the same wherever they appear. */
@Component(
        property = {
            SectionCheck.PID + "=" + DextraComponent.PID,
            SectionCheck.PID + "=" + GatewayComponent.PID,
            SectionCheck.PID + "=" + ReflectorComponent.PID
        })
public final class DstarCheck implements SectionCheck {
    @Override
    public void check(Section section) {
        List.of("call", "blocked").forEach(key -> Items.check(section, key, Calls::parse));
        List.of("modules", "rooms").forEach(key -> Items.check(section, key, Calls::parseModule));
        Items.check(section, "members", Member::parse);
        Items.check(
                section,
                "peers",
                item -> reachable(
                        section, "listen", ReflectorSettings.Peer.parse(item).endpoint()));
        if (section.value("repeaters").isPresent()) {
            checkGateway(section);
        }
    }

    private static void checkGateway(Section section) {
        Set<Character> modules = new HashSet<>();
        Items.check(section, "repeaters", item -> {
            require(modules.add(Items.repeater(item).getKey()), "a module is listed twice");
            reachable(section, "listen", Endpoint.of(Items.repeater(item).getValue()));
        });
        Set<String> hosts = new HashSet<>();
        Items.check(section, "hosts", item -> {
            hosts.add(Items.host(item).getKey());
            reachable(section, "dextra-listen", Items.host(item).getValue());
        });
        Items.check(section, "links", item -> {
            Map.Entry<Character, String> link = Items.link(item);
            require(modules.contains(link.getKey()), "module " + link.getKey() + " is not in repeaters");
            require(
                    hosts.contains(Calls.base(link.getValue()))
                            || section.value("reflector").isPresent(),
                    Calls.base(link.getValue()) + " is not in hosts");
        });
        Items.check(
                section,
                "drats",
                item -> require(modules.contains(Calls.parseModule(item)), "module " + item + " is not in repeaters"));
        Items.check(section, "allow", item -> AllowList.parse(List.of(item)));
        Items.check(section, "ticket", Ticket::parse);
        Items.check(section, "reflector", item -> {
            require(
                    section.value("ticket").isPresent(),
                    "give the ticket too, which dstar:enrol prints at the reflector");
            reachable(section, "voice-listen", Endpoint.parse(item));
        });
    }

    private static void reachable(Section section, String socketKey, Endpoint far) {
        boolean loopbackOnly = section.value(socketKey)
                .map(text -> Endpoint.parse(text).isLoopback())
                .orElse(true);
        require(
                far.isLoopback() || !loopbackOnly,
                far + " cannot be reached from loopback: give " + socketKey + " an address such as 0.0.0.0");
    }

    private static void require(boolean condition, String problem) {
        if (!condition) {
            throw new IllegalArgumentException(problem);
        }
    }
}
