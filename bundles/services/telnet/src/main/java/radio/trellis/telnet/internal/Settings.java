package radio.trellis.telnet.internal;

import java.util.List;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.AllowList;

/**
 * The {@code [telnet]} section.
 *
 * @param allow who may try to log in; everybody, if it is empty
 */
public record Settings(Endpoint listen, AllowList allow, int maxSessions) {
    static final String LISTEN = "127.0.0.1:8010";
    static final int MAX_SESSIONS = 200;

    public static Settings defaults() {
        return new Settings(Endpoint.parse(LISTEN), AllowList.parse(List.of()), MAX_SESSIONS);
    }
}
