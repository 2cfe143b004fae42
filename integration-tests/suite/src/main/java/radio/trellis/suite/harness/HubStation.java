package radio.trellis.suite.harness;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.frame.Hop;

/**
 * A plain AX.25 v2.0 station on a {@link KissHub}. It has no timers and never sends a frame again by itself, so it is
 * for a channel that loses nothing. Like an old TNC, it answers SABME and XID with DM.
 */
public final class HubStation {
    private static final int MODULUS = 8;
    private static final int WINDOW = 4;
    private static final int PACLEN = 256;

    private final Callsign call;
    private final Consumer<Frame> air;
    private final Map<Callsign, Link> links = new HashMap<>();
    private final Inbox<Dialogue> callers = new Inbox<>();

    private boolean busy;

    HubStation(Callsign call, Consumer<Frame> air) {
        this.call = call;
        this.air = air;
    }

    /** Connects, and fails if the call is refused. The other station must already be on the hub. */
    public synchronized Dialogue connect(String station, String... via) {
        Link link = new Link(
                Callsign.parse(station), Arrays.stream(via).map(Callsign::parse).toList());
        links.put(link.peer, link);
        link.command(Control.unnumbered(FrameType.SABM, true), Bytes.EMPTY);
        Wait.on(this, Wait.PATIENCE, () -> link.up || !link.dialogue.isOpen());
        if (!link.up) {
            throw new AssertionError(station + (link.dialogue.isOpen() ? " did not answer " : " refused ") + call);
        }
        return link.dialogue;
    }

    /** Waits for the next station that has connected to this one. */
    public Dialogue accept() {
        return callers.take("a call to " + call, any -> true);
    }

    /** While busy it says RNR, and takes no data. */
    public synchronized void setBusy(boolean nowBusy) {
        busy = nowBusy;
        links.values().forEach(link -> link.report(false));
    }

    synchronized void heard(Frame frame) {
        if (frame.nextHop() >= 0) {
            return;
        }
        Control control = Unchecked.get(() -> Control.decode(frame.body(), false));
        Link link = links.get(frame.source());
        if (link != null) {
            link.received(frame, control);
        } else if (control.type() == FrameType.SABM) {
            Link incoming = new Link(frame.source(), frame.returnPath());
            links.put(incoming.peer, incoming);
            incoming.up = true;
            incoming.received(frame, control);
            callers.add(incoming.dialogue);
        } else if (frame.isCommand() && !frame.isUi()) {
            new Link(frame.source(), frame.returnPath()).respond(Control.unnumbered(FrameType.DM, control.pollFinal()));
        }
        notifyAll();
    }

    private final class Link {
        final Callsign peer;
        final Dialogue dialogue = new Dialogue(this::send, this::hangUp);
        boolean up;

        private final List<Hop> path;
        private final Deque<Bytes> unacknowledged = new ArrayDeque<>();
        private int oldest;
        private int inFlight;
        private int expected;
        private boolean peerBusy;
        private boolean leaving;
        private boolean discSent;

        Link(Callsign peer, List<Callsign> via) {
            this.peer = peer;
            this.path = Hop.unused(via);
        }

        void received(Frame frame, Control control) {
            switch (control.type()) {
                case SABM -> respond(Control.unnumbered(FrameType.UA, control.pollFinal()));
                case DISC -> {
                    respond(Control.unnumbered(FrameType.UA, control.pollFinal()));
                    end();
                }
                case UA -> {
                    up = true;
                    if (discSent) {
                        end();
                    }
                }
                case DM, FRMR -> end();
                case I, RR, RNR, REJ -> numbered(frame, control);
                default -> {}
            }
        }

        private void numbered(Frame frame, Control control) {
            for (; oldest != control.received() && !unacknowledged.isEmpty(); oldest = (oldest + 1) % MODULUS) {
                unacknowledged.remove();
                inFlight = Math.max(0, inFlight - 1);
            }
            boolean information = control.type() == FrameType.I;
            if (information && control.sent() == expected && !busy) {
                expected = (expected + 1) % MODULUS;
                dialogue.arrived(frame.body().slice(2));
            }
            if (!information) {
                // A busy station may have thrown away what it did not acknowledge.
                inFlight = peerBusy || control.type() == FrameType.REJ ? 0 : inFlight;
                peerBusy = control.type() == FrameType.RNR;
            }
            if (information || (frame.isCommand() && control.pollFinal())) {
                report(control.pollFinal());
            }
            flush();
        }

        private void send(Bytes bytes) {
            synchronized (HubStation.this) {
                for (int from = 0; from < bytes.length(); from += PACLEN) {
                    unacknowledged.add(bytes.slice(from, Math.min(bytes.length(), from + PACLEN)));
                }
                flush();
            }
        }

        private void hangUp() {
            synchronized (HubStation.this) {
                leaving = true;
                flush();
            }
        }

        private void flush() {
            List<Bytes> window = unacknowledged.stream().limit(WINDOW).toList();
            for (; !peerBusy && inFlight < window.size(); inFlight++) {
                command(
                        Control.information(inFlight == window.size() - 1, (oldest + inFlight) % MODULUS, expected),
                        Bytes.of(Pid.TEXT).concat(window.get(inFlight)));
            }
            if (leaving && window.isEmpty() && !discSent) {
                discSent = true;
                command(Control.unnumbered(FrameType.DISC, true), Bytes.EMPTY);
            }
        }

        void command(Control control, Bytes rest) {
            air.accept(Frame.command(peer, call, path, control.encode(false).concat(rest)));
        }

        void report(boolean isFinal) {
            respond(Control.supervisory(busy ? FrameType.RNR : FrameType.RR, isFinal, expected));
        }

        void respond(Control control) {
            air.accept(Frame.response(peer, call, path, control.encode(false)));
        }

        private void end() {
            links.remove(peer);
            dialogue.ended();
        }
    }
}
