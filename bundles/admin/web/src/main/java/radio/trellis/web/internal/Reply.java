package radio.trellis.web.internal;

import com.grack.nanojson.JsonWriter;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import radio.trellis.api.common.Bytes;

/**
 * One HTTP response.
 *
 * @param policy its Content-Security-Policy
 */
record Reply(int status, String type, Bytes body, String policy) {
    /** Runs no script. */
    static final String INERT = "default-src 'none'; img-src 'self' data:; style-src 'self' 'unsafe-inline'";

    private static final int PIECE = 8192;

    static Reply of(String type, Bytes body) {
        return new Reply(200, type, body, INERT);
    }

    static Reply text(String type, String body) {
        return of(type + "; charset=utf-8", Bytes.utf8(body));
    }

    /** From maps, lists, strings, numbers and booleans. */
    static Reply json(Object value) {
        return text("application/json", JsonWriter.string(value));
    }

    static Reply done(String message) {
        return json(object("message", message));
    }

    static Reply error(int status, String message) {
        return json(object("error", message)).withStatus(status);
    }

    /** A JSON object from names and values in turn. */
    static Map<String, Object> object(Object... pairs) {
        Map<String, Object> object = new LinkedHashMap<>();
        for (int index = 0; index < pairs.length; index += 2) {
            object.put((String) pairs[index], pairs[index + 1]);
        }
        return object;
    }

    Reply withStatus(int newStatus) {
        return new Reply(newStatus, type, body, policy);
    }

    void send(HttpExchange exchange) throws IOException {
        Headers headers = exchange.getResponseHeaders();
        headers.set("Content-Type", type);
        headers.set("Content-Security-Policy", policy);
        headers.set("X-Content-Type-Options", "nosniff");
        headers.set("Referrer-Policy", "same-origin");
        headers.set("Cache-Control", "no-store");
        boolean bare = body.isEmpty() || exchange.getRequestMethod().equals("HEAD");
        exchange.sendResponseHeaders(status, bare ? -1 : body.length());
        // Quirk: the JDK keeps a buffer of twice the largest write for as long as the connection stays open.
        for (int sent = 0; !bare && sent < body.length(); sent += PIECE) {
            exchange.getResponseBody()
                    .write(body.slice(sent, Math.min(body.length(), sent + PIECE))
                            .toArray());
        }
    }
}
