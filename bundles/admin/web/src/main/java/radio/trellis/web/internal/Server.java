package radio.trellis.web.internal;

import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import radio.trellis.api.service.Scope;
import radio.trellis.api.socket.Tls;

/** The JDK's HTTP server and its threads. It keeps trying while its address or certificate cannot be had. */
final class Server {
    private static final int THREADS = 16;
    private static final int WAITING = 128;
    private static final Duration RETRY = Duration.ofSeconds(5);

    /** The JDK takes these only as properties of the process. Without them a silent client keeps a thread for ever. */
    private static final Map<String, String> LIMITS = Map.of(
            "sun.net.httpserver.maxReqTime", "60",
            "sun.net.httpserver.maxRspTime", "120",
            "sun.net.httpserver.maxReqHeaderSize", "32768",
            "sun.net.httpserver.nodelay", "true",
            "jdk.httpserver.maxConnections", "128");

    private final Scope scope;
    private final Settings settings;
    private final HttpServer http;
    private final ThreadPoolExecutor threads =
            new ThreadPoolExecutor(THREADS, THREADS, 5, TimeUnit.SECONDS, new LinkedBlockingQueue<>(WAITING), task -> {
                Thread thread = new Thread(task, "trellis-web");
                thread.setDaemon(true);
                return thread;
            });

    Server(Scope scope, Settings settings, HttpHandler handler) {
        this.scope = scope;
        this.settings = settings;
        LIMITS.forEach(System.getProperties()::putIfAbsent);
        try {
            http = settings.certificate().isPresent() ? HttpsServer.create() : HttpServer.create();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        threads.allowCoreThreadTimeOut(true);
        http.setExecutor(threads);
        http.createContext("/", handler);
        listen();
    }

    /** Requests are neither awaited nor interrupted: one of them may be the change that is stopping this server. */
    void stop() {
        http.stop(0);
        threads.shutdown();
    }

    private void listen() {
        try {
            if (http instanceof HttpsServer https) {
                https.setHttpsConfigurator(
                        new HttpsConfigurator(Tls.serving(settings.certificate().orElseThrow())));
            }
            http.bind(settings.listen().resolve(), 0);
            http.start();
            scope.clearTrouble();
        } catch (IOException e) {
            scope.reportTrouble("cannot serve " + settings.listen() + ": " + e.getMessage());
            scope.after(RETRY, this::listen);
        }
    }
}
