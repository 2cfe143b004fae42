package radio.trellis.kiss.internal;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import radio.trellis.api.config.Sections;
import radio.trellis.api.connection.Address;

/**
 * A port on a KISS TNC. Ports that share an address also share the checksum and the start-up.
 *
 * @param buffer how many bytes may wait in the TNC; 0 for no limit
 */
public record KissSettings(
        String port,
        Address address,
        int channel,
        boolean ackMode,
        int buffer,
        ChannelAccess access,
        Checksum checksum,
        Startup startup) {
    public static KissSettings defaults(String port, Address address) {
        return new KissSettings(port, address, 0, false, 0, ChannelAccess.DEFAULT, Checksum.NONE, Startup.NONE);
    }

    /** Reads the {@link TncKeys} of a section, which holds only those that the sysop gave. */
    static KissSettings read(Map<String, ?> keys, Address address, int usualBuffer) {
        return new KissSettings(
                portOf(keys),
                address,
                get(keys, "channel", Integer.class).orElse(0),
                get(keys, "ackmode", Boolean.class).orElse(false),
                get(keys, "tncBuffer", Integer.class).orElse(usualBuffer),
                new ChannelAccess(
                        get(keys, "sendParameters", Boolean.class).orElse(true),
                        get(keys, "persistence", Integer.class),
                        get(keys, "slotTime", Long.class).map(Duration::ofMillis),
                        get(keys, "txTail", Long.class).map(Duration::ofMillis)),
                get(keys, "checksum", String.class).map(Checksum::named).orElse(Checksum.NONE),
                Startup.of(
                        get(keys, "tnc", String.class).orElse("kiss"),
                        get(keys, "startup", String[].class).map(List::of).orElse(List.of())));
    }

    static String portOf(Map<String, ?> keys) {
        return get(keys, Sections.NAME, String.class).orElseThrow();
    }

    static <T> Optional<T> get(Map<String, ?> keys, String key, Class<T> type) {
        return Optional.ofNullable(keys.get(key)).map(type::cast);
    }

    public KissSettings withChannel(int number) {
        return new KissSettings(port, address, number, ackMode, buffer, access, checksum, startup);
    }

    public KissSettings withAckMode() {
        return new KissSettings(port, address, channel, true, buffer, access, checksum, startup);
    }
}
