package radio.trellis.cosi.stack;

import radio.trellis.api.service.State;
import radio.trellis.cosi.ros.Performer;

/** An application's side of one association. */
public interface AssociationUser extends Performer {
    /** Operations may now be invoked. Not called again after an upgrade. */
    default void opened() {}

    /** The last call, also if it never opened. Invocations that are waiting get no answer. */
    default void closed(String reason) {}

    /** What the successor's user finds in {@link Association#inherited()}. */
    default State save() {
        return State.part();
    }
}
