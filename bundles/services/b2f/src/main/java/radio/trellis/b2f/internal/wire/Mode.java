package radio.trellis.b2f.internal.wire;

import radio.trellis.api.mail.Forwarding;

/** The versions of the forwarding protocol, oldest first. */
public enum Mode {
    PLAIN("F", "FB"),
    /** Compressed, with no CRC. */
    B("BF", "FA"),
    /** Adds the CRC, and resuming. */
    B1("B1F", "FA"),
    /** Winlink's B2F, whose messages have headers and attachments. */
    B2("B2F", "FC");

    private final String flags;
    private final String command;

    Mode(String flags, String command) {
        this.flags = flags;
        this.command = command;
    }

    /** Our system identifier, offering this version. */
    public String sid() {
        return Forwarding.SID.substring(0, Forwarding.SID.lastIndexOf('-') + 1) + flags + "HM$]";
    }

    /** The first word of a proposal of a message. */
    public String command() {
        return command;
    }

    public boolean hasCrc() {
        return this == B1 || this == B2;
    }

    public Mode atMost(Mode other) {
        return compareTo(other) < 0 ? this : other;
    }
}
