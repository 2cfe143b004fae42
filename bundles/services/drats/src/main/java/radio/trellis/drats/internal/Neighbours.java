package radio.trellis.drats.internal;

import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.position.AprsPositions;

/** What other plugins offer. D-RATS works without each of them, less what it is for. */
public record Neighbours(
        Optional<Mail> mail, Supplier<Optional<AprsPositions>> aprs, BiPredicate<Callsign, String> passwords) {}
