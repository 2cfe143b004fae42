package radio.trellis.b2f.internal;

import java.util.List;
import radio.trellis.api.service.State;
import radio.trellis.b2f.internal.wire.Mode;

/**
 * What the handshake has settled.
 *
 * @param call with no SSID
 * @param isBbs whether messages to and from it have R: lines
 * @param collected if it is Winlink, the addresses that we collect for, our account first; otherwise none
 */
record Partner(String call, Mode mode, boolean isBbs, List<String> collected) {
    static Partner restore(State saved) {
        return new Partner(
                saved.getString("call"),
                Mode.valueOf(saved.getString("mode")),
                saved.getBoolean("isBbs"),
                saved.getList("collected").stream()
                        .map(part -> part.getString("name"))
                        .toList());
    }

    boolean isWinlink() {
        return !collected.isEmpty();
    }

    State save() {
        return State.part()
                .put("call", call)
                .put("mode", mode.name())
                .put("isBbs", isBbs)
                .put("collected", collected, name -> State.part().put("name", name));
    }
}
