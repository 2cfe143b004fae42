package radio.trellis.rose.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;

/** One frame of a file in {@code vectors}. The placeholder N0CALL, which Trellis never transmits, becomes N0USER. */
record Capture(String channel, String sender, Frame frame) {
    static List<Capture> read(String name) {
        try (InputStream in = Objects.requireNonNull(Capture.class.getResourceAsStream("/vectors/" + name))) {
            List<Capture> frames = new ArrayList<>();
            for (String line : new String(in.readAllBytes(), StandardCharsets.US_ASCII)
                    .lines()
                    .toList()) {
                if (!line.startsWith("#")) {
                    String[] fields = line.split(" ", -1);
                    String hex =
                            fields[3].replace("9c6086829898", "9c60aaa68aa4").replace("4e3043414c4c", "4e3055534552");
                    frames.add(new Capture(fields[1], fields[2], Frame.decode(Bytes.hex(hex))));
                }
            }
            return frames;
        } catch (IOException | MalformedException e) {
            throw new AssertionError(name, e);
        }
    }

    static FrameType typeOf(Frame frame) {
        return FrameType.of(frame.body().at(0));
    }

    /** The X.25 packet in a trunk's frame, modulo 8. */
    static Optional<Bytes> packetIn(Frame frame) {
        return typeOf(frame) == FrameType.I && frame.body().at(1) == Pid.ROSE
                ? Optional.of(frame.body().slice(2))
                : Optional.empty();
    }

    boolean isScripted() {
        return sender.equals("script");
    }
}
