package radio.trellis.api.mail;

/**
 * A route and its queue.
 *
 * @param state what it is doing or how its last call ended, for people
 */
public record RouteStatus(Route route, long queued, boolean busy, String state) {}
