package radio.trellis.web.internal;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpsExchange;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** One HTTP request. */
final class Request {
    private final HttpExchange exchange;
    private final Map<String, String> fields = new HashMap<>();
    private boolean sysop;

    Request(HttpExchange exchange) {
        this.exchange = exchange;
        addFields(Objects.requireNonNullElse(exchange.getRequestURI().getRawQuery(), ""));
    }

    String method() {
        return exchange.getRequestMethod().equals("HEAD") ? "GET" : exchange.getRequestMethod();
    }

    String path() {
        return exchange.getRequestURI().getPath();
    }

    Optional<String> header(String name) {
        return Optional.ofNullable(exchange.getRequestHeaders().getFirst(name));
    }

    InetAddress client() {
        return exchange.getRemoteAddress().getAddress();
    }

    boolean isPrivate() {
        Optional<String> untold =
                header("X-Forwarded-For").or(() -> header("Forwarded")).map(proxy -> "unknown");
        return Guard.isPrivate(
                exchange instanceof HttpsExchange,
                client(),
                header("X-Forwarded-Proto").or(() -> untold));
    }

    boolean isFromSysop() {
        return sysop;
    }

    void markFromSysop() {
        sysop = true;
    }

    /** Adds the fields of a form in the body to those of the query. */
    void readForm(int limit) throws IOException {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        copyBody(body, limit);
        addFields(body.toString(StandardCharsets.UTF_8));
    }

    void copyBody(OutputStream out, int limit) throws IOException {
        InputStream in = exchange.getRequestBody();
        byte[] buffer = new byte[8192];
        long total = 0;
        for (int count = read(in, buffer); count >= 0; count = read(in, buffer)) {
            total += count;
            if (total > limit) {
                throw new Refusal(413, "The request is larger than the limit of " + limit + " bytes.");
            }
            out.write(buffer, 0, count);
        }
    }

    Optional<String> optional(String name) {
        return Optional.ofNullable(fields.get(name));
    }

    String field(String name) {
        return optional(name).orElseThrow(() -> new Refusal(400, "The field '" + name + "' is missing."));
    }

    long number(String name) {
        String text = field(name);
        if (!text.matches("\\d{1,18}")) {
            throw new Refusal(400, "The field '" + name + "' must be a whole number.");
        }
        return Long.parseLong(text);
    }

    long number(String name, long absent) {
        return fields.containsKey(name) ? number(name) : absent;
    }

    /** A client that hangs up is no fault of the node's, and must not be able to fill its log. */
    private static int read(InputStream body, byte[] buffer) {
        try {
            return body.read(buffer);
        } catch (IOException e) {
            throw new Refusal(400, "The request was cut short.");
        }
    }

    private void addFields(String encoded) {
        for (String pair : encoded.split("&", 32)) {
            String[] parts = pair.split("=", 2);
            if (parts.length == 2) {
                fields.put(parts[0], URLDecoder.decode(parts[1], StandardCharsets.UTF_8));
            }
        }
    }
}
