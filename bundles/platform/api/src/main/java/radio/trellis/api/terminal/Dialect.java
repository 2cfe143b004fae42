package radio.trellis.api.terminal;

/** How a program or host writes text. On the air, a line ends with CR. */
public enum Dialect {
    /** As on the air: every byte and PID passes unchanged. */
    RAW,
    /** Lines end with LF. */
    LF,
    /** Lines end with CR and LF. */
    CRLF,
    /** Lines end with CR and LF, and byte 255 begins a command (RFC 854). */
    TELNET
}
