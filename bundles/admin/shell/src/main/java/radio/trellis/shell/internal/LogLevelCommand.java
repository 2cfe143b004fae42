package radio.trellis.shell.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.felix.service.command.Descriptor;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.file.DurableFiles;

/**
 * {@code node:loglevel}.
 *
 * <p>Quirk: Pax Logging's Logback backend takes no level from Configuration Admin, only the name of another file. So it
 * is given a copy of the launcher's.
 */
@Component(
        service = LogLevelCommand.class,
        property = {"osgi.command.scope=node", "osgi.command.function=loglevel"})
public final class LogLevelCommand {
    private static final Logger LOG = LoggerFactory.getLogger(LogLevelCommand.class);
    private static final String PID = "org.ops4j.pax.logging";
    private static final List<String> LEVELS = List.of("ERROR", "WARN", "INFO", "DEBUG");

    private final BundleContext context;
    private final ConfigurationAdmin admin;

    @Activate
    public LogLevelCommand(BundleContext context, @Reference ConfigurationAdmin admin) {
        this.context = context;
        this.admin = admin;
    }

    @Descriptor("Show how much is logged, or change that until the node stops")
    public String loglevel() {
        return LOG.isDebugEnabled() ? "DEBUG" : LOG.isInfoEnabled() ? "INFO" : LOG.isWarnEnabled() ? "WARN" : "ERROR";
    }

    @Descriptor("Change how much is logged, until the node stops")
    public String loglevel(@Descriptor("ERROR, WARN, INFO or DEBUG") String level) throws IOException {
        String wanted = level.toUpperCase(Locale.ROOT);
        if (!LEVELS.contains(wanted)) {
            throw new IllegalArgumentException("'" + level + "' is not a level; use " + String.join(", ", LEVELS));
        }
        String launchers = context.getProperty(PID + ".StaticLogbackFile");
        if (launchers == null) {
            throw new IllegalStateException("this node's log was not set up by 'trellis run'");
        }
        Path copy = Path.of(launchers).resolveSibling("logback-" + wanted + ".xml");
        // Whole or not at all: given the empty file that a full disk leaves, Logback would stop logging.
        DurableFiles.write(
                copy,
                Bytes.utf8(Files.readString(Path.of(launchers))
                        .replaceFirst("(name=\"radio\\.trellis\" level=\")[^\"]*", "$1" + wanted)));
        admin.getConfiguration(PID, "?")
                .update(FrameworkUtil.asDictionary(Map.of(PID + ".logback.config.file", copy.toString())));
        return "The log level is " + wanted + " until the node stops.";
    }
}
