package radio.trellis.api.connection;

/**
 * A break in a connection that goes on. Of the messages sent before it, in either direction, the last ones may be
 * missing. None is damaged, and the order holds; but those that an end sent just before it heard of the reset, and
 * that the network had not yet taken, arrive after it.
 *
 * <p>Only a connection whose address, dialled or listened on, has the option {@code resets=yes} is given resets, and
 * only by a network that has them: {@code rose:3100609010/N0BBS?resets=yes}, {@code rose:N0BBS?resets=yes}. Any other
 * is closed with {@link CloseReason.Kind#RESET}. Such a network also keeps the boundaries of every message, text too.
 *
 * @param cause the network's code; in X.25, 0 if the far end asked for the reset
 * @param diagnostic the network's further code, or 0
 * @param detail the same in words
 */
public record Reset(int cause, int diagnostic, String detail) {
    public static final String OPTION = "resets";

    /** The address with the option that asks for resets. */
    public static Address askAt(Address address) {
        return address.with(OPTION, "yes");
    }

    public static boolean isAskedAt(Address address) {
        return address.option(OPTION).filter("yes"::equalsIgnoreCase).isPresent();
    }

    @Override
    public String toString() {
        return detail;
    }
}
