package radio.trellis.testkit;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.Tnc2;

/** A station that does only what the test tells it, and keeps every frame that it hears. */
public final class ScriptedStation {
    private final Simulation world;
    private final Radio radio;
    private final Queue<Bytes> heard = new ArrayDeque<>();

    ScriptedStation(Simulation world, Radio radio) {
        this.world = world;
        this.radio = radio;
        radio.onReceive(heard::add);
    }

    public Radio radio() {
        return radio;
    }

    public void send(Bytes frame) {
        radio.transmit(frame, () -> {});
    }

    public void send(Frame frame) {
        send(frame.encode());
    }

    /** Sends a UI frame given as {@code N0SRC>APRS,WIDE2-1:text}, a byte a character. */
    public void sendUi(String tnc2) {
        try {
            send(Tnc2.parse(Bytes.latin1(tnc2)));
        } catch (MalformedException e) {
            throw new IllegalArgumentException(tnc2, e);
        }
    }

    /** Runs the simulation until a frame is heard. */
    public Frame next() {
        world.runUntil(() -> !heard.isEmpty());
        return decode(heard.remove());
    }

    /** Runs the simulation for a time, and returns every frame not yet returned. */
    public List<Frame> listenFor(Duration time) {
        world.runFor(time);
        List<Frame> frames = heard.stream().map(this::decode).toList();
        heard.clear();
        return frames;
    }

    private Frame decode(Bytes bytes) {
        return new RadioChannel.Sent(radio, bytes, world.now()).frame();
    }
}
