package radio.trellis.kiss.internal;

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

    public KissSettings withChannel(int number) {
        return new KissSettings(port, address, number, ackMode, buffer, access, checksum, startup);
    }

    public KissSettings withAckMode() {
        return new KissSettings(port, address, channel, true, buffer, access, checksum, startup);
    }
}
