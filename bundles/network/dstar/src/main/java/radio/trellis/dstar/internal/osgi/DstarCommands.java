package radio.trellis.dstar.internal.osgi;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.felix.service.command.Descriptor;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import radio.trellis.api.config.ConfigFile;
import radio.trellis.api.config.Outcome;
import radio.trellis.api.text.Table;
import radio.trellis.dstar.internal.control.Ticket;
import radio.trellis.dstar.internal.reflector.Member;
import radio.trellis.dstar.internal.stream.Reporting;
import radio.trellis.dstar.internal.wire.Calls;

/** The {@code dstar:} commands. What they change is written to trellis.conf, apart from a module's link. */
@Component(
        service = DstarCommands.class,
        property = {
            "osgi.command.scope=dstar",
            "osgi.command.function=links",
            "osgi.command.function=heard",
            "osgi.command.function=directory",
            "osgi.command.function=link",
            "osgi.command.function=unlink",
            "osgi.command.function=block",
            "osgi.command.function=unblock",
            "osgi.command.function=enrol",
            "osgi.command.function=revoke"
        })
public final class DstarCommands {
    private final ConfigFile file;
    private final List<Part> parts = new CopyOnWriteArrayList<>();

    @Activate
    public DstarCommands(@Reference ConfigFile file) {
        this.file = file;
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addPart(Part part) {
        parts.add(part);
    }

    void removePart(Part part) {
        parts.remove(part);
    }

    @Descriptor("Show the D-STAR links and who is logged in")
    public Table links() {
        return gather(new Table("Service", "Module", "Station", "Protocol", "Address", "State"), Reporting::links);
    }

    @Descriptor("Show the D-STAR stations that talked last")
    public Table heard() {
        return gather(
                new Table("Service", "Station", "URCALL", "Via", "Ago"),
                (service, table) -> service.heard().list(table));
    }

    @Descriptor("Show where D-STAR stations and repeaters are")
    public Table directory() {
        return gather(new Table("Service", "Name", "Repeater", "Address"), Reporting::directory);
    }

    @Descriptor("Link one of the gateway's modules")
    public String link(
            @Descriptor("the gateway's module") String module,
            @Descriptor("the reflector") String name,
            @Descriptor("its module") String room) {
        char own = Calls.parseModule(module);
        String target = Calls.field(Calls.parse(name), Calls.parseModule(room));
        return gateway().running().call(gateway -> gateway.link(own, target));
    }

    @Descriptor("Unlink one of the gateway's modules")
    public String unlink(@Descriptor("the gateway's module") String module) {
        char own = Calls.parseModule(module);
        return gateway().running().call(gateway -> gateway.unlink(own));
    }

    @Descriptor("Keep a callsign from linking and talking")
    public String block(@Descriptor("callsign") String call) {
        String station = Calls.parse(call);
        return changeBlocked(
                blocked -> blocked.add(station), station + " is blocked.", station + " is blocked already");
    }

    @Descriptor("Let a blocked callsign link and talk again")
    public String unblock(@Descriptor("callsign") String call) {
        String station = Calls.parse(call);
        return changeBlocked(
                blocked -> blocked.remove(station), station + " is no longer blocked.", station + " is not blocked");
    }

    @Descriptor("Enrol a gateway or another reflector, and show its ticket, once")
    public synchronized String enrol(
            @Descriptor("callsign") String call,
            @Descriptor("its module letters, such as BC, or 'reflector'") String modules) {
        ReflectorComponent reflector = reflector();
        Ticket ticket = new Ticket(reflector.fingerprint(), Ticket.random());
        Member member = Member.of(call, modules, Ticket.digest(ticket.secret()));
        write(
                reflector,
                "members",
                Stream.concat(others(reflector, member.call()).stream(), Stream.of(member.item()))
                        .toList());
        return "Enrolled " + member.call() + ". Its ticket is " + ticket.text();
    }

    @Descriptor("Revoke a gateway or another reflector, at once")
    public synchronized String revoke(@Descriptor("callsign") String call) {
        ReflectorComponent reflector = reflector();
        String member = Calls.parse(call);
        List<String> others = others(reflector, member);
        if (others.size() == reflector.members().size()) {
            throw new IllegalArgumentException(member + " is not enrolled");
        }
        write(reflector, "members", others);
        return "Revoked " + member + ".";
    }

    private static List<String> others(ReflectorComponent reflector, String call) {
        return reflector.members().stream()
                .filter(member -> !member.call().equals(call))
                .map(Member::item)
                .toList();
    }

    private synchronized String changeBlocked(Predicate<Set<String>> change, String done, String needless) {
        boolean changed = false;
        for (Part part : running()) {
            Set<String> blocked = new TreeSet<>(part.blocked());
            if (change.test(blocked)) {
                write(part, "blocked", blocked);
                changed = true;
            }
        }
        if (!changed) {
            throw new IllegalArgumentException(needless);
        }
        return done;
    }

    private void write(Part part, String key, Collection<String> items) {
        Outcome outcome = items.isEmpty()
                ? file.unset(part.section(), key)
                : file.set(part.section(), Map.of(key, String.join(", ", items)));
        outcome.orThrow();
    }

    private Table gather(Table table, BiConsumer<Reporting, Table> rows) {
        running()
                .forEach(part -> part.running().call(service -> {
                    rows.accept(service, table);
                    return true;
                }));
        return table;
    }

    boolean isConfigured() {
        return !parts.isEmpty();
    }

    private List<Part> running() {
        if (parts.isEmpty()) {
            throw new IllegalArgumentException("there is no [dextra], [dstar-gateway] or [dstar-reflector] section");
        }
        return parts.stream().sorted(Comparator.comparing(Part::section)).toList();
    }

    private GatewayComponent gateway() {
        return only(GatewayComponent.class, "dstar-gateway");
    }

    private ReflectorComponent reflector() {
        return only(ReflectorComponent.class, "dstar-reflector");
    }

    private <T> T only(Class<T> type, String section) {
        return parts.stream()
                .filter(type::isInstance)
                .map(type::cast)
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("there is no [" + section + "] section"));
    }
}
