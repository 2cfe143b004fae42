package radio.trellis.roundtable.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;
import radio.trellis.api.text.Table;

/** The roundtable and broadcast server: lines come in over connections, and go out once as UI frames. */
public final class Roundtable implements Service {
    static final int MAX_GROUPS = 32;

    private static final int MAX_MEMBERS = 256;
    private static final int MAX_ASKED = 16;
    private static final int STATE_VERSION = 1;

    final Scope scope;
    final Settings settings;
    final Air air;

    private final Map<Callsign, Group> groups = new LinkedHashMap<>();
    private final List<Member> members = new ArrayList<>();

    public Roundtable(Scope scope, Settings settings) {
        this.scope = scope;
        this.settings = settings;
        this.air = new Air(scope, settings);
        scope.inherited(STATE_VERSION).ifPresent(this::restore);
        scope.switchboard().listen(Address.call(settings.call()), this::accept);
        scope.ports()
                .subscribe(packet -> packet.frame()
                        .filter(frame -> frame.isUi() && frame.destination().equals(settings.call()))
                        .ifPresent(frame -> requested(packet.port(), frame)));
    }

    public Table who() {
        Table table = new Table("Group", "Station", "Address");
        members.stream()
                .sorted(Comparator.comparing(Roundtable::standing))
                .forEach(member -> table.add(standing(member), member.call, member.connection.peer()));
        return table;
    }

    @Override
    public State save() {
        return State.version(STATE_VERSION)
                .put("groups", groups.values(), Group::save)
                .put("members", members, Member::save);
    }

    boolean hasRoomFor(Callsign name) {
        return groups.containsKey(name)
                || groups.size() < MAX_GROUPS
                || groups.values().stream().anyMatch(this::isEmpty);
    }

    /** An empty group keeps its lines for those who come back, until its place is needed. */
    Group group(Callsign name) {
        if (!groups.containsKey(name) && groups.size() >= MAX_GROUPS) {
            groups.values().stream().filter(this::isEmpty).findFirst().ifPresent(unused -> groups.remove(unused.name));
        }
        return groups.computeIfAbsent(name, key -> new Group(scope, air, key));
    }

    void move(Member member, @Nullable Group to) {
        Group from = member.group;
        member.group = to;
        if (from != null && isEmpty(from)) {
            from.fallSilent();
        }
    }

    void remove(Member member) {
        move(member, null);
        members.remove(member);
        scope.counter("stations").set(members.size());
    }

    void say(Member sender, Group group, Bytes text) {
        Bytes line = group.say(sender.call, text);
        members.stream()
                .filter(member -> member.group == group && !member.isInEarshot())
                .forEach(member -> member.connection.send(Message.stream(line)));
    }

    private ConnectionHandler accept(Connection connection) {
        Optional<Callsign> call = connection.peer().callsign().filter(station -> !station.isPlaceholder());
        if (call.isEmpty() || members.size() >= MAX_MEMBERS) {
            String why = call.isEmpty() ? "A roundtable needs your callsign" : "The roundtable is full";
            connection.send(why + "\r");
            connection.close(CloseReason.refused(why));
            return message -> {};
        }
        return add(connection, call.get());
    }

    private Member add(Connection connection, Callsign call) {
        Member member = new Member(this, connection, call);
        members.add(member);
        scope.counter("stations").set(members.size());
        return member;
    }

    /** {@code AGAIN group number...}, which is a UI frame so that the other members hear it and need not ask. */
    private void requested(Port port, Frame frame) {
        List<String> words = List.of(frame.uiInformation().toLatin1().strip().split(" ", -1));
        if (words.size() < 3
                || !words.get(0).equals("AGAIN")
                || air.ports().stream().noneMatch(each -> each.name().equals(port.name()))) {
            return;
        }
        Group group = Callsign.tryParse(words.get(1)).map(groups::get).orElse(null);
        if (group != null
                && members.stream().anyMatch(member -> member.group == group && member.call.equals(frame.source()))) {
            scope.counter("requests").increment();
            words.stream()
                    .skip(2)
                    .limit(MAX_ASKED)
                    .filter(word -> word.matches("[0-9]{1,15}"))
                    .forEach(word -> group.repeat(port, Long.parseLong(word)));
        }
    }

    private boolean isEmpty(Group group) {
        return members.stream().noneMatch(member -> member.group == group);
    }

    private static String standing(Member member) {
        String name = member.group == null ? "" : member.group.name.toString();
        return member.waiting ? (name + " (CQ)").strip() : name.isEmpty() ? "-" : name;
    }

    private void restore(State saved) {
        saved.getList("groups").forEach(each -> group(each.getCallsign("name")).restore(each));
        for (State each : saved.getList("members")) {
            scope.switchboard().reclaim(each.getLong("id")).ifPresent(connection -> {
                Member member = add(connection, each.getCallsign("call"));
                member.restore(each);
                connection.handleWith(member);
            });
        }
    }
}
