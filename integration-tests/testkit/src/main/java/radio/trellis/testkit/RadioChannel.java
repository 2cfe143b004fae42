package radio.trellis.testkit;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.Fcs;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.port.Channel;

/**
 * A shared frequency. Frames take their airtime, and a half-duplex radio waits for the channel to clear and hears
 * nothing while it transmits. By default everybody hears everybody and nothing is lost.
 */
public final class RadioChannel {
    /** A frame that went on the air, and when it ended. */
    public record Sent(Radio sender, Bytes bytes, long end) {
        public Frame frame() {
            try {
                return Frame.decode(bytes);
            } catch (MalformedException e) {
                throw new AssertionError("not AX.25: " + bytes, e);
            }
        }
    }

    private final Simulation world;
    private final Channel properties;
    private final RandomGenerator random;
    private final List<Radio> radios = new ArrayList<>();
    private final Set<List<Radio>> hidden = new HashSet<>();
    private final List<Consumer<Sent>> observers = new ArrayList<>();
    private Predicate<Sent> dropped = sent -> false;
    private double loss;
    private double duplication;
    private double bitErrorRate;
    private long delay;
    private long jitter;

    RadioChannel(Simulation world, Channel properties) {
        this.world = world;
        this.properties = properties;
        this.random = world.newRandom();
    }

    public Channel properties() {
        return properties;
    }

    public Radio newRadio() {
        Radio radio = new Radio(world.loop(), this);
        radios.add(radio);
        return radio;
    }

    /** A station that the test plays frame by frame. */
    public ScriptedStation station() {
        return new ScriptedStation(world, newRadio());
    }

    /** Each receiver loses each frame with this probability, whatever its length. 1 cuts the channel. */
    public RadioChannel loss(double probability) {
        loss = probability;
        return this;
    }

    /** Each bit is spoilt with this probability, so long frames suffer more. */
    public RadioChannel bitErrorRate(double probability) {
        bitErrorRate = probability;
        return this;
    }

    /** Each frame arrives twice with this probability. */
    public RadioChannel duplication(double probability) {
        duplication = probability;
        return this;
    }

    /** Frames arrive late by a fixed time and up to {@code variation} more, though never out of order. */
    public RadioChannel delay(Duration fixed, Duration variation) {
        delay = fixed.toNanos();
        jitter = variation.toNanos();
        return this;
    }

    /** Nobody hears the frames that match. */
    public RadioChannel drop(Predicate<Sent> which) {
        dropped = which;
        return this;
    }

    /** Two radios cannot hear each other, so their frames collide at those that hear both. */
    public RadioChannel hide(Radio one, Radio other) {
        hidden.add(List.of(one, other));
        hidden.add(List.of(other, one));
        return this;
    }

    /** From now on, adds every frame that goes on the air to the list returned, lost or not. */
    public List<Sent> record() {
        List<Sent> log = new ArrayList<>();
        observe(log::add);
        return log;
    }

    public void observe(Consumer<Sent> observer) {
        observers.add(observer);
    }

    /** The other radios that this one hears, and that hear it. */
    List<Radio> neighboursOf(Radio radio) {
        return radios.stream()
                .filter(other -> !other.equals(radio) && (hidden.isEmpty() || !hidden.contains(List.of(radio, other))))
                .toList();
    }

    void carry(Sent sent, long start) {
        observers.forEach(observer -> observer.accept(sent));
        if (dropped.test(sent)) {
            return;
        }
        double survival = (1 - loss) * Math.pow(1 - bitErrorRate, (sent.bytes().length() + Fcs.LENGTH) * Byte.SIZE);
        for (Radio receiver : neighboursOf(sent.sender())) {
            if (!collides(sent, start, receiver) && random.nextDouble() < survival) {
                int copies = random.nextDouble() < duplication ? 2 : 1;
                for (int i = 0; i < copies; i++) {
                    receiver.receive(sent.bytes(), delay + (jitter == 0 ? 0 : random.nextLong(jitter)));
                }
            }
        }
    }

    private boolean collides(Sent sent, long start, Radio receiver) {
        if (properties.fullDuplex()) {
            return false;
        }
        return receiver.wasKeyedAfter(start)
                || neighboursOf(receiver).stream()
                        .anyMatch(other -> !other.equals(sent.sender()) && other.wasKeyedAfter(start));
    }
}
