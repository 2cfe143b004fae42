package radio.trellis.transfer.internal.term;

import java.util.Optional;

/** Where a terminal's output goes. */
public interface Screen {
    /** One line, fit to show. */
    void show(String line);

    /** The terminal has ended: in good order, or for this reason. */
    void ended(Optional<String> failure);
}
