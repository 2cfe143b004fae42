package radio.trellis.api.mail;

/**
 * How far a message has got towards one recipient. A bulletin has one for each route that it goes out on.
 *
 * @param route the name of the route that it waits for or left by; or empty text
 * @param detail why it is in this state, for people; or empty text
 */
public record Delivery(MailAddress recipient, Status status, String route, String detail) {
    public enum Status {
        /** In a mailbox here, unread. */
        WAITING,
        /** Waiting for its route. Its addressee may still read or collect it here first. */
        QUEUED,
        /** Read or collected by its addressee. */
        READ,
        /** The next station has confirmed it. */
        SENT,
        /** Given up. */
        FAILED,
        /** Deleted before it was read or sent, or left to the station that it came from. */
        DROPPED;

        public boolean isPending() {
            return this == WAITING || this == QUEUED;
        }
    }
}
