package radio.trellis.rose.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.text.AirText;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.ScriptedStation;
import radio.trellis.testkit.Simulation;

/** Plays the users' part of each FPAC capture to two switches, and expects FPAC's part from them. */
class FpacCapturesTest {
    private static final Map<String, Object> VERSION_20 = Map.of("v22", false);

    private final Simulation world = new Simulation(1);

    @ParameterizedTest
    @ValueSource(strings = {"fpac-user-access.txt", "fpac-digis-dnic.txt", "fpac-failures.txt", "fpac-silent.txt"})
    void usersAndTheTrunkSeeWhatTheyDoWithFpac(String file) {
        Site a = new Site(world, "N0AAA", "3100201001", VERSION_20);
        Site b = new Site(world, "N0BBB", "3100609010", VERSION_20);
        RadioChannel trunk = world.channel(0);
        a.neighbour(trunk, b.call(), "3100609", "3020");
        b.neighbour(trunk, a.call(), "3100201");
        Map<String, Tnc> users = Map.of("userA", new Tnc(a), "userB", new Tnc(b));
        List<RadioChannel.Sent> onTrunk = trunk.record();
        List<Capture> captured = Capture.read(file);

        for (Capture line : captured) {
            Tnc user = users.get(line.channel());
            if (user != null && line.isScripted()) {
                user.send(line.frame());
            } else if (user != null && !Capture.typeOf(line.frame()).isSupervisory()) {
                corrected(line.frame(), file, captured.indexOf(line) < 12)
                        .ifPresent(expected -> assertEquals(show(expected), show(user.next())));
            }
        }
        world.runFor(Duration.ofSeconds(1));

        assertEquals(
                packets(captured.stream()
                        .filter(line -> line.channel().equals("trunk"))
                        .map(Capture::frame)),
                packets(onTrunk.stream().map(RadioChannel.Sent::frame)).stream()
                        .map(packet -> packet.replace("1032130100", "1032130000"))
                        .toList());
    }

    /** What FPAC should have sent. */
    private static Optional<Frame> corrected(Frame frame, String file, boolean firstCall) {
        if (Capture.typeOf(frame) != FrameType.I) {
            return Optional.of(frame);
        }
        Bytes content = frame.body().slice(1);
        if (content.startsWith(Bytes.hex("0800"))) {
            return Optional.empty();
        }
        if (content.startsWith(Bytes.hex("0881"))) {
            // The escape byte that FPAC leaves in makes 256 bytes too long for one frame.
            content = content.slice(2).concat(Bytes.hex("e4ebf2f9"));
        }
        String text = content.slice(content.at(0) == 0x7F ? 1 : 0).toLatin1();
        String cleared = "0000 - Remote Station cleared connection";
        if (file.equals("fpac-user-access.txt") && text.contains(cleared)) {
            // This call has carried other PIDs.
            return Optional.empty();
        }
        if (frame.header().contains("777777")) {
            text = text.replace(cleared, "0D00 - No Route Opened for address specified");
        } else if (firstCall) {
            text = text.replace(cleared, "0100 - Remote Station is busy");
        }
        return Optional.of(withBody(frame, frame.body().slice(0, 1).concat(Bytes.latin1(text))));
    }

    private static String show(Frame frame) {
        return frame.source() + ">" + frame.destination() + frame.path() + Capture.typeOf(frame) + " "
                + AirText.display(frame.body().slice(1));
    }

    /** Calls, clears and data, without what may differ: the loop check's number, the mode's flag, and junk bits. */
    private static List<String> packets(Stream<Frame> frames) {
        List<Bytes> joined = new ArrayList<>();
        frames.filter(frame -> Capture.typeOf(frame) == FrameType.I).forEach(frame -> {
            Bytes content = frame.body().slice(1);
            if (content.startsWith(Bytes.hex("0800"))) {
                joined.add(joined.remove(joined.size() - 1).concat(content.slice(2)));
            } else {
                joined.add(content.slice(content.at(0) == Pid.SEGMENT ? 3 : 1));
            }
        });
        return joined.stream()
                .filter(packet -> packet.at(1) != 0 && (packet.at(2) & 0x1F) != 1)
                .map(packet -> packet.at(2) != 0x0B
                        ? packet.toHex()
                        : (packet.slice(0, 14).toHex() + packet.slice(15).toHex())
                                .replaceFirst("00007f....(3f01)?", "")
                                .replace("e9079c6088928e84e5", "e9079c6088928e8464")
                                .replace("9c6088928e8465", "9c6088928e8464"))
                .toList();
    }

    private static Frame withBody(Frame frame, Bytes body) {
        return new Frame(
                frame.destination(), frame.source(), frame.path(), frame.destinationBits(), frame.sourceBits(), body);
    }

    /** Sends the captured frames with its own sequence numbers, since FPAC's faults change the count. */
    private final class Tnc {
        private final ScriptedStation station;
        private int sent;
        private int received;

        Tnc(Site site) {
            RadioChannel channel = world.channel(0);
            station = channel.station();
            site.users(channel).start();
        }

        void send(Frame frame) {
            FrameType type = Capture.typeOf(frame);
            if (type.isUnnumbered()) {
                sent = 0;
                received = 0;
                station.send(frame);
            } else if (type != FrameType.I) {
                station.send(withBody(
                        frame, Control.supervisory(type, false, received % 8).encode(false)));
            } else if (frame.body().at(1) != Pid.IP) {
                // Linux swallows IP, so the capture has nothing to compare it with.
                Bytes control =
                        Control.information(false, sent++ % 8, received % 8).encode(false);
                station.send(withBody(frame, control.concat(frame.body().slice(1))));
            }
        }

        Frame next() {
            Frame frame = station.next();
            received += Capture.typeOf(frame) == FrameType.I ? 1 : 0;
            return Capture.typeOf(frame).isSupervisory() ? next() : frame;
        }
    }
}
