package radio.trellis.api.service;

import java.nio.file.Path;

/** The node's own folder, as an OSGi service. */
public record Home(Path root) {
    /** The framework property through which the launcher names it. */
    public static final String PROPERTY = "trellis.home";

    public Path configuration() {
        return root.resolve("trellis.conf");
    }

    public Path plugins() {
        return root.resolve("plugins");
    }

    /** Texts that the sysop writes, such as the welcome. */
    public Path text() {
        return root.resolve("text");
    }

    /** What the node stores. A plugin keeps to a file or folder of its own name. */
    public Path data() {
        return root.resolve("data");
    }

    public Path log() {
        return root.resolve("log");
    }
}
