package radio.trellis.dstar.internal.reflector;

import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.service.State;
import radio.trellis.dstar.internal.control.Line;
import radio.trellis.dstar.internal.control.Location;
import radio.trellis.dstar.internal.control.TlsLines;
import radio.trellis.dstar.internal.wire.Addresses;
import radio.trellis.dstar.internal.wire.Calls;

/** A member that has logged in. It outlasts the control link for a while, so voice carries on while that is remade. */
final class Seat implements Neighbour {
    final Member member;
    final Map<Character, Character> rooms = new HashMap<>();
    String modules = "";
    String token = "";
    /** Whether the token has been used, and so can no longer set the address. */
    boolean proven;

    @Nullable
    InetSocketAddress voice;

    @Nullable
    TlsLines lines;

    long leftAt;

    Seat(Member member) {
        this.member = member;
    }

    @Override
    public void send(Line line) {
        if (lines != null) {
            lines.send(line);
        }
    }

    @Override
    public Optional<InetSocketAddress> address() {
        return Optional.ofNullable(voice);
    }

    List<String> repeaters() {
        return modules.chars()
                .mapToObj(module -> Calls.field(member.call(), (char) module))
                .toList();
    }

    Optional<Location> locate(String repeater) {
        return address().filter(unused -> repeaters().contains(repeater)).map(known -> new Location(repeater, known));
    }

    State save(long now) {
        State state = State.part()
                .put("member", member.item())
                .put("modules", modules)
                .put("leftAt", lines == null ? leftAt : now)
                .put("rooms", rooms.entrySet(), room -> State.part().put("pair", "" + room.getKey() + room.getValue()));
        address().ifPresent(known -> state.put("voice", Addresses.format(known)));
        return state;
    }

    static Seat restore(State state) {
        Seat seat = new Seat(Member.parse(state.getString("member")));
        seat.modules = state.getString("modules");
        seat.leftAt = state.getLong("leftAt");
        seat.voice = state.has("voice") ? Addresses.parse(state.getString("voice")) : null;
        state.getList("rooms").stream()
                .map(room -> room.getString("pair"))
                .forEach(pair -> seat.rooms.put(pair.charAt(0), pair.charAt(1)));
        return seat;
    }
}
