package radio.trellis.rose.internal.engine;

import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.port.Packet;
import radio.trellis.api.port.PortListener;
import radio.trellis.rose.internal.RoseSettings;
import radio.trellis.rose.internal.wire.Mode;
import radio.trellis.rose.internal.wire.Party;
import radio.trellis.rose.internal.wire.UserPath;

/** Hears the frames that users send via one of the switch's callsigns. */
final class UserAccess implements PortListener {
    private final Calls calls;
    private final Datagrams datagrams;

    UserAccess(Calls calls, Datagrams datagrams) {
        this.calls = calls;
        this.datagrams = datagrams;
    }

    @Override
    public void received(Packet packet) {
        Frame frame = packet.frame().orElse(null);
        if (frame != null
                && frame.nextHop() >= 0
                && calls.settings().userPorts().contains(packet.port().name())) {
            calls.settings()
                    .modeAt(frame.path().get(frame.nextHop()).call())
                    .ifPresent(mode -> heard(packet, frame, mode));
        }
    }

    private void heard(Packet packet, Frame frame, Mode asked) {
        RoseSettings settings = calls.settings();
        String port = packet.port().name();
        FrameType type = FrameType.of(frame.body().at(0));
        if (type == FrameType.UI) {
            UserPath path = UserPath.of(frame, settings.address());
            if (frame.isUi() && path.address().isPresent() && packet.claim()) {
                datagrams.carry(frame, path);
            }
            return;
        }
        boolean calling = type == FrameType.SABM || type == FrameType.SABME;
        UserLeg known = calls.userLinks().get(UserLeg.key(port, frame.source(), frame.destination()));
        // The frames of a link that is up are for AX.25, which may be in the middle of an update and see them later.
        if (frame.isResponse() || (known != null && (!calling || known.isOnPathOf(frame))) || !packet.claim()) {
            return;
        }
        if (calling) {
            if (known != null) {
                known.supersede();
            }
            UserPath path = UserPath.of(frame, settings.address());
            Call call = calls.originate(
                    new Party(path.address().orElse(settings.address()), frame.destination(), path.egress()),
                    new Party(settings.address(), frame.source(), path.access()),
                    settings.modeBetween(asked, frame.source(), frame.destination()));
            UserLeg.answer(calls, call, port, frame);
        } else if (type == FrameType.XID) {
            calls.scope().switchboard().dial(UserLeg.answering(port, frame), message -> {});
        } else if (frame.isCommand()) {
            // The user believes in a call that is gone.
            Callsign user = frame.source();
            Callsign far = frame.destination();
            Bytes disconnected = Control.unnumbered(FrameType.DM, true).encode(false);
            packet.port().transmit(Frame.response(user, far, UserPath.back(frame), disconnected));
        }
    }
}
