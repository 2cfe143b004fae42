package radio.trellis.drats.internal.transfer;

import java.util.Locale;
import radio.trellis.api.service.State;
import radio.trellis.api.text.AirText;

/**
 * How a transfer stands.
 *
 * @param id from 1, rising
 * @param done of {@code total} compressed bytes
 * @param detail why it failed or where it was put, or empty text
 * @param ticket whatever its sender wants to know it by, or empty text
 */
public record Progress(
        long id,
        boolean outgoing,
        String station,
        String name,
        long done,
        long total,
        Stage stage,
        String detail,
        String ticket) {
    public enum Stage {
        WAITING,
        RUNNING,
        COMPLETE,
        FAILED
    }

    public boolean isOver() {
        return stage == Stage.COMPLETE || stage == Stage.FAILED;
    }

    public long percent() {
        return total == 0 ? 0 : done * 100 / total;
    }

    /** Its stage and detail, for people. */
    public String outcome() {
        return stage.name().toLowerCase(Locale.ROOT) + (detail.isEmpty() ? "" : ": " + detail);
    }

    State save() {
        return State.part()
                .put("id", id)
                .put("outgoing", outgoing)
                .put("station", station)
                .put("name", name)
                .put("done", done)
                .put("total", total)
                .put("stage", stage.name())
                .put("detail", detail)
                .put("ticket", ticket);
    }

    static Progress restore(State saved) {
        return new Progress(
                saved.getLong("id"),
                saved.getBoolean("outgoing"),
                saved.getString("station"),
                saved.getString("name"),
                saved.getLong("done"),
                saved.getLong("total"),
                Stage.valueOf(saved.getString("stage")),
                saved.getString("detail"),
                saved.getString("ticket"));
    }

    @Override
    public String toString() {
        return AirText.display(name + (outgoing ? " to " : " from ") + station + ", " + percent() + "%, " + outcome());
    }
}
