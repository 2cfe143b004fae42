package radio.trellis.soak.traffic;

import static radio.trellis.soak.traffic.Repeater.AMBE;

import java.time.Duration;
import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.soak.script.Script;
import radio.trellis.soak.script.Traffic;

/** Two D-STAR repeaters, each on a gateway that is linked to the same reflector, take turns to talk. */
final class Voice implements Traffic {
    private static final Duration FRAME = Duration.ofMillis(20);
    private static final int FRAMES = 20;
    private static final int PAYLOAD = 9;

    private final List<Repeater> repeaters;
    private int turn;

    Voice(List<Repeater> repeaters) {
        this.repeaters = repeaters;
    }

    @Override
    public void open(Script script) {
        repeaters.forEach(repeater -> repeater.switchOn(script));
    }

    @Override
    public void round(Script script) {
        turn++;
        Repeater talker = repeaters.get(turn % 2);
        Repeater listener = repeaters.get(1 - turn % 2);
        String myCall = "Q" + turn % 10 + "TLK   SOAK";
        String speech = script.noise(FRAMES * AMBE, FRAMES * AMBE);
        listener.forget();
        talker.keyUp("CQCQCQ  ", myCall);
        for (int i = 0; i < FRAMES; i++) {
            int number = i;
            script.pause(FRAME);
            script.then(() -> talker.speak(number, speech.substring(number * AMBE, (number + 1) * AMBE)));
        }
        script.pause(FRAME);
        script.then(() -> talker.unkey(FRAMES));
        script.await(
                () -> "the end of a transmission, after "
                        + heard(listener, myCall).size() + " frames",
                () -> heard(listener, myCall).stream().anyMatch(Voice::isLast));
        script.then(() -> compare(script, speech, heard(listener, myCall)));
    }

    private static void compare(Script script, String speech, List<Bytes> heard) {
        List<Bytes> frames = heard.stream().filter(frame -> !isLast(frame)).toList();
        for (Bytes frame : frames) {
            int at = frame.at(7) * AMBE;
            script.same(
                    "speech",
                    speech.substring(at, at + AMBE),
                    frame.slice(PAYLOAD, PAYLOAD + AMBE).toLatin1());
        }
        if (frames.size() != FRAMES) {
            throw new AssertionError(frames.size() + " of " + FRAMES + " frames of speech arrived");
        }
    }

    /** The frames of the stream whose header names a station. */
    private static List<Bytes> heard(Repeater listener, String myCall) {
        return listener.received().stream()
                .filter(datagram -> datagram.startsWith(Bytes.latin1("DSRP "))
                        && datagram.toLatin1().contains(myCall))
                .map(header -> Bytes.latin1("DSRP!").concat(header.slice(5, 7)))
                .distinct()
                .flatMap(start -> listener.received().stream().filter(datagram -> datagram.startsWith(start)))
                .toList();
    }

    private static boolean isLast(Bytes frame) {
        return frame.at(7) >= Repeater.LAST;
    }
}
