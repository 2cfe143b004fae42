package radio.trellis.dstar.internal.stream;

import radio.trellis.api.service.Service;
import radio.trellis.api.text.Table;

/** A service that the {@code dstar:} commands can ask. Each method adds rows that start with the service's name. */
public interface Reporting extends Service {
    /** Then the module, the far station, the protocol, its address and the state. */
    void links(Table table);

    LastHeard heard();

    /** Then the name, its repeater and its address. */
    default void directory(Table table) {}
}
