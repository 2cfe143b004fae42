package radio.trellis.runtime;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.osgi.framework.Constants;

/** The properties that Felix and the platform bundles are started with. */
public final class FrameworkSettings {
    /** A native library belongs to one class loader, so jSerialComm stays on the launcher's class path. */
    private static final String FROM_LAUNCHER = "com.fazecast.jSerialComm;version=2.11.4,jdk.net";

    private FrameworkSettings() {}

    public static Map<String, String> of(Installation installation, Path home, Path scratch) throws IOException {
        Map<String, String> settings = new HashMap<>();
        settings.put("trellis.home", home.toString());
        settings.put("trellis.version", Installation.version());
        settings.put(Installation.PROPERTY, installation.root().toString());
        settings.put(Constants.FRAMEWORK_STORAGE, scratch.resolve("framework").toString());
        settings.put(Constants.FRAMEWORK_SYSTEMPACKAGES_EXTRA, FROM_LAUNCHER);
        settings.put("felix.cache.locking", "false");
        // These are global to the JVM, which may hold several nodes.
        settings.put("felix.service.urlhandlers", "false");
        // trellis.conf is the one source of truth, and its passwords are copied nowhere.
        settings.put("felix.cm.pm", "memory");
        settings.put("gosh.args", "--nointeractive");
        settings.put("org.ops4j.pax.logging.DefaultServiceLog.level", "ERROR");
        settings.put("org.ops4j.pax.logging.service.frameworkEventsLogLevel", "ERROR");
        settings.put(
                "org.ops4j.pax.logging.StaticLogbackFile",
                writeLogSettings(home, scratch).toString());
        return settings;
    }

    private static Path writeLogSettings(Path home, Path scratch) throws IOException {
        String folder = home.resolve("log")
                .toString()
                .replace('\\', '/')
                .replace("&", "&amp;")
                .replace("<", "&lt;");
        try (InputStream template =
                Objects.requireNonNull(FrameworkSettings.class.getResourceAsStream("logback.xml"))) {
            return Files.writeString(
                    scratch.resolve("logback.xml"),
                    new String(template.readAllBytes(), StandardCharsets.UTF_8)
                            .replace("@LEVEL@", Objects.requireNonNullElse(System.getenv("TRELLIS_LOG_LEVEL"), "INFO"))
                            .replace("@LOG@", folder));
        }
    }
}
