package radio.trellis.web.internal;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.text.AirText;

/** Takes each request past the guard and the login to its route, and turns what that throws into an answer. */
final class Router implements HttpHandler {
    private static final Logger LOG = LoggerFactory.getLogger(Router.class);

    interface Route {
        Reply answer(Request request) throws IOException;
    }

    interface SysopRoute {
        Reply answer(Request request, Session session) throws IOException;
    }

    private final Map<String, Route> routes = new HashMap<>();
    private final LargeAnswers large = new LargeAnswers(Duration.ofSeconds(20));
    private final Guard guard;
    private final Logins logins;
    private final Route otherPages;

    Router(Guard guard, Logins logins, Route otherPages) {
        this.guard = guard;
        this.logins = logins;
        this.otherPages = request -> large.inTurn(() -> otherPages.answer(request));
    }

    /** Adds a route for anybody, such as {@code GET /health}. */
    void open(String methodAndPath, Route route) {
        routes.put(methodAndPath, route);
    }

    /** The same for an answer that may take megabytes to put together. */
    void openLarge(String methodAndPath, Route route) {
        open(methodAndPath, request -> large.inTurn(() -> route.answer(request)));
    }

    void sysop(String methodAndPath, SysopRoute route) {
        routes.put(
                methodAndPath,
                request -> route.answer(
                        request, logins.find(request).orElseThrow(() -> new Refusal(401, "Log in first."))));
    }

    Set<String> routes() {
        return Set.copyOf(routes.keySet());
    }

    @Override
    public void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            answer(exchange).send(exchange);
        }
    }

    private Reply answer(HttpExchange exchange) {
        try {
            Request request = new Request(exchange);
            guard.check(request.header("Host").orElse(""), request.header("Origin"));
            if (logins.find(request).isPresent()) {
                request.markFromSysop();
            }
            return routes.getOrDefault(request.method() + " " + request.path(), otherPages)
                    .answer(request);
        } catch (Refusal e) {
            return Reply.error(e.status(), String.valueOf(e.getMessage()));
        } catch (IllegalArgumentException e) {
            return Reply.error(400, String.valueOf(e.getMessage()));
        } catch (IOException | RuntimeException e) {
            LOG.warn("{} failed: {}", AirText.display(exchange.getRequestURI().getRawPath()), e.toString());
            return Reply.error(500, "That failed. The node's log says why.");
        }
    }
}
