package radio.trellis.transfer.internal.term;

import java.util.List;
import java.util.Optional;

/** Where a terminal's output goes. */
public interface Screen {
    /** One line, fit to show. */
    void show(String line);

    /** Replaces the progress bars. A screen with no place for them returns false, and is shown each now and then. */
    default boolean showBars(List<String> bars) {
        return false;
    }

    /** The terminal has ended: in good order, or for this reason. */
    void ended(Optional<String> failure);
}
