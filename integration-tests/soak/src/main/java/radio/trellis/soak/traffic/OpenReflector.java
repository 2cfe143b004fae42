package radio.trellis.soak.traffic;

import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.soak.script.Script;
import radio.trellis.soak.script.Traffic;

/**
 * Two repeaters move to another room of the open reflector, and one talks there. Voice outlasts a gateway's TLS link,
 * but a move needs it.
 */
final class OpenReflector implements Traffic {
    private static final String NAME = "N0REF ";
    private static final String ROOMS = "ABCD";

    private final List<Repeater> repeaters;
    private final Voice voice;
    private int moves;

    OpenReflector(List<Repeater> repeaters) {
        this.repeaters = repeaters;
        this.voice = new Voice(repeaters);
    }

    @Override
    public void open(Script script) {
        voice.open(script);
    }

    @Override
    public void round(Script script) {
        char room = ROOMS.charAt(moves++ % ROOMS.length());
        String linked = "Linked to " + NAME + " " + room;
        for (Repeater repeater : repeaters) {
            repeater.forget();
            repeater.keyUp(NAME + room + "L", "Q5LNK   SOAK");
            repeater.unkey(0);
            script.await(
                    () -> "'" + linked + "'",
                    () -> repeater.received().stream()
                            .anyMatch(datagram -> datagram.startsWith(Bytes.latin1("DSRP\0" + linked))));
        }
        script.then(() -> voice.round(script));
    }
}
