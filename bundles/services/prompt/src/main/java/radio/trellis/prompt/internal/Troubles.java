package radio.trellis.prompt.internal;

import java.util.Map;
import java.util.TreeMap;
import radio.trellis.api.service.Scope;

/** What is wrong with the prompt. A service shows one trouble, and the prompt may have several that end separately. */
final class Troubles {
    private final Scope scope;
    private final Map<String, String> bySubject = new TreeMap<>();

    Troubles(Scope scope) {
        this.scope = scope;
    }

    void report(String subject, String reason) {
        bySubject.put(subject, reason);
        show();
    }

    void clear(String subject) {
        if (bySubject.remove(subject) != null) {
            show();
        }
    }

    private void show() {
        if (bySubject.isEmpty()) {
            scope.clearTrouble();
        } else {
            scope.reportTrouble(String.join("; ", bySubject.values()));
        }
    }
}
