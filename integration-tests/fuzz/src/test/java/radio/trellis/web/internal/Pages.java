package radio.trellis.web.internal;

import com.sun.net.httpserver.HttpHandler;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.service.Home;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;

/** Opens the web service, which is private to its package, to the fuzzer. */
public final class Pages {
    private Pages() {}

    /**
     * Starts it with no server.
     *
     * @param services finds the other plugins' services by the simple name of their interface
     * @param serve is given what would answer the server's requests
     */
    public static Service start(
            Scope scope, Supervisor node, Home home, Function<String, List<?>> services, Consumer<HttpHandler> serve) {
        Settings settings = new Settings(
                Endpoint.parse("127.0.0.1:8080"), List.of("node.example.org"), Optional.empty(), "", "", home);
        return new Web(
                scope, settings, node, new Services(name -> services.apply(name).toArray()), handler -> {
                    serve.accept(handler);
                    return () -> {};
                });
    }
}
