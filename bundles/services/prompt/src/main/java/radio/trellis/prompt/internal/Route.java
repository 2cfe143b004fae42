package radio.trellis.prompt.internal;

import radio.trellis.api.connection.Address;
import radio.trellis.api.terminal.Dialect;

/**
 * Where an onward call goes.
 *
 * @param name how the station is told of it
 * @param orElse the words of a {@code C} with no port, to try on AX.25 if the address is unreachable; or empty
 */
record Route(Address address, String name, Dialect dialect, String orElse) {
    static Route to(Address address, String name) {
        return new Route(address, name, Dialect.RAW, "");
    }
}
