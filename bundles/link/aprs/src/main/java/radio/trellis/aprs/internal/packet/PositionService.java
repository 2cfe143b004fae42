package radio.trellis.aprs.internal.packet;

import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.position.AprsPositions;
import radio.trellis.api.position.Fix;

/** Reads and writes positions for other plugins. */
@Component
public final class PositionService implements AprsPositions {
    private static final int TIME_LENGTH = 7;
    private static final int MAX_COMMENT = 43;

    @Override
    public Optional<Fix> read(String source, String destination, Bytes information) throws MalformedException {
        String text = information.toLatin1();
        if (text.isEmpty() || text.startsWith("!!")) {
            return Optional.empty();
        }
        Position position = switch (text.charAt(0)) {
            case '!', '=' -> Position.parse(text.substring(1));
            case '/', '@' -> Position.parse(text.substring(Math.min(text.length(), 1 + TIME_LENGTH)));
            case '`', '\'' -> MicE.isDestination(destination) ? MicE.parse(destination, text) : null;
            default -> null;
        };
        return Optional.ofNullable(position)
                .map(at -> new Fix(
                        source,
                        at.latitude(),
                        at.longitude(),
                        at.symbol(),
                        at.comment().strip()));
    }

    @Override
    public Bytes write(Fix fix) {
        String comment = fix.comment().replaceAll("[^ -{}]", "");
        return Bytes.latin1("!" + fix.coordinates() + comment.substring(0, Math.min(MAX_COMMENT, comment.length())));
    }
}
