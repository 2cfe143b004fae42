package radio.trellis.shell.internal;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** The variables of each client, between its commands. Only the latest clients' are kept. */
final class Variables {
    private static final int MAX_SESSIONS = 16;

    private final Map<String, Map<String, Object>> sessions = new LinkedHashMap<>();

    synchronized Map<String, Object> take(String session) {
        Map<String, Object> kept = sessions.remove(session);
        return kept == null ? new HashMap<>() : kept;
    }

    synchronized void keep(String session, Map<String, Object> variables) {
        if (!session.isEmpty() && !variables.isEmpty()) {
            sessions.put(session, variables);
        }
        if (sessions.size() > MAX_SESSIONS) {
            sessions.remove(sessions.keySet().iterator().next());
        }
    }
}
