package radio.trellis.api.connection;

/** Why a connection ended or never began. */
public record CloseReason(Kind kind, String detail) {
    public static final CloseReason NORMAL = new CloseReason(Kind.NORMAL, "disconnected");

    public enum Kind {
        /** One end hung up. */
        NORMAL,
        /** The far end said no, or is busy. */
        REFUSED,
        /** There is no way there: no such network, port, route, host or device. */
        UNREACHABLE,
        /** The far end never answered, or stopped answering. */
        TIMED_OUT,
        /** The link was reset, so data may have been lost. */
        RESET,
        /** The reader fell too far behind. */
        OVERFLOW,
        /** A protocol error, an I/O error or a faulty plugin. */
        FAILED,
        /** The node or a plugin is stopping. */
        STOPPED
    }

    public static CloseReason refused(String detail) {
        return new CloseReason(Kind.REFUSED, detail);
    }

    public static CloseReason unreachable(String detail) {
        return new CloseReason(Kind.UNREACHABLE, detail);
    }

    public static CloseReason timedOut(String detail) {
        return new CloseReason(Kind.TIMED_OUT, detail);
    }

    public static CloseReason reset(String detail) {
        return new CloseReason(Kind.RESET, detail);
    }

    public static CloseReason failed(String detail) {
        return new CloseReason(Kind.FAILED, detail);
    }

    public static CloseReason stopped(String detail) {
        return new CloseReason(Kind.STOPPED, detail);
    }

    @Override
    public String toString() {
        return detail;
    }
}
