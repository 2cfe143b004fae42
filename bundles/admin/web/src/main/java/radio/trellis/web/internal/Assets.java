package radio.trellis.web.internal;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;
import radio.trellis.api.common.Bytes;

/** The page's own files, from this bundle. */
final class Assets {
    private static final String POLICY =
            "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private Assets() {}

    static void addTo(Router router) {
        router.open("GET /", request -> file("index.html", "text/html"));
        router.open("GET /page.css", request -> file("page.css", "text/css"));
        router.open("GET /icon.svg", request -> file("icon.svg", "image/svg+xml"));
        for (String script : List.of("page.js", "common.js", "drawings.js", "status.js", "sysop.js")) {
            router.open("GET /" + script, request -> file(script, "text/javascript"));
        }
    }

    static Bytes read(String name) throws IOException {
        try (InputStream in = Objects.requireNonNull(Assets.class.getResourceAsStream("/page/" + name))) {
            return Bytes.copyOf(in.readAllBytes());
        }
    }

    private static Reply file(String name, String type) throws IOException {
        return new Reply(200, type + "; charset=utf-8", read(name), POLICY);
    }
}
