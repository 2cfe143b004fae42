package radio.trellis.web.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.admin.Plugins;
import radio.trellis.api.config.ConfigFile;
import radio.trellis.api.config.Outcome;
import radio.trellis.api.config.Problem;
import radio.trellis.api.text.AirText;

/** Changing the configuration and the plugins. */
record AdminRoutes(Services services) {
    private static final Logger LOG = LoggerFactory.getLogger(AdminRoutes.class);
    private static final int MAX_FORM = 1 << 20;
    private static final int MAX_JAR = 64 << 20;

    void addTo(Router router) {
        router.sysop("GET /api/config", (request, session) -> {
            String text = file().text();
            return Reply.json(Reply.object("text", text, "revision", revision(text)));
        });
        router.sysop("POST /api/config/preview", (request, session) -> {
            request.readForm(MAX_FORM);
            return toReply(file().preview(request.field("text")));
        });
        router.sysop("POST /api/config/apply", this::apply);
        router.sysop("POST /api/plugins/install", this::install);
        router.sysop("POST /api/plugins/rollback", (request, session) -> {
            request.readForm(MAX_FORM);
            LOG.info("{} rolls back {}", session, AirText.display(request.field("name")));
            return Reply.done(
                    services.need(Plugins.class).rollback(request.field("name")).summary());
        });
    }

    private synchronized Reply apply(Request request, Session session) throws IOException {
        request.readForm(MAX_FORM);
        if (!request.field("revision").equals(revision(file().text()))) {
            throw new Refusal(409, "trellis.conf has changed since you opened it. Copy your edits and load it again.");
        }
        LOG.info("{} applies a configuration", session);
        return toReply(file().replace(request.field("text")));
    }

    private Reply install(Request request, Session session) throws IOException {
        Plugins plugins = services.need(Plugins.class);
        Path jar = Files.createTempFile("upload", ".jar");
        try {
            try (OutputStream out = Files.newOutputStream(jar)) {
                request.copyBody(out, MAX_JAR);
            }
            LOG.info("{} installs a plugin", session);
            return Reply.done(plugins.install(jar).summary());
        } finally {
            Files.deleteIfExists(jar);
        }
    }

    private static Reply toReply(Outcome outcome) {
        return Reply.json(Reply.object(
                "errors", outcome.errors().stream().map(Problem::toString).toList(),
                "warnings", outcome.warnings().stream().map(Problem::toString).toList(),
                "changes", outcome.changes()));
    }

    private static String revision(String text) {
        return UUID.nameUUIDFromBytes(text.getBytes(StandardCharsets.UTF_8)).toString();
    }

    private ConfigFile file() {
        return services.need(ConfigFile.class);
    }
}
