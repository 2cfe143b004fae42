package radio.trellis.plugins.internal;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.osgi.framework.Bundle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Loads a new version's classes while the old one still runs, since that is most of the work of starting. */
final class Classes {
    private static final Logger LOG = LoggerFactory.getLogger(Classes.class);
    private static final Pattern IMPLEMENTATION = Pattern.compile("<implementation\\s+class=\"([^\"]+)\"");

    /** Bounds the memory spent on classes that may never be used. */
    private static final int MOST_PRELOADED = 400;

    private Classes() {}

    /**
     * Loads the class of each component, without running any of its code.
     *
     * @throws IllegalArgumentException naming one that cannot be loaded
     */
    static List<Class<?>> ofComponents(Bundle bundle) throws IOException {
        List<Class<?>> loaded = new ArrayList<>();
        for (URL description : entries(bundle, "OSGI-INF", "*.xml", false)) {
            try (InputStream in = description.openStream()) {
                Matcher found = IMPLEMENTATION.matcher(new String(in.readAllBytes(), StandardCharsets.UTF_8));
                while (found.find()) {
                    loaded.add(link(bundle, found.group(1)));
                }
            } catch (ClassNotFoundException | LinkageError e) {
                throw new IllegalArgumentException("has a component that cannot be loaded: " + e, e);
            }
        }
        return loaded;
    }

    /** Loads what is in the components' packages and below, which leaves out the libraries that a plugin carries. */
    static void preload(Bundle bundle, List<Class<?>> components) {
        components.stream()
                .map(component -> component.getPackageName().replace('.', '/'))
                .distinct()
                .flatMap(folder -> entries(bundle, "/" + folder, "*.class", true).stream())
                .map(entry -> entry.getPath().replaceAll("^/|\\.class$", "").replace('/', '.'))
                .distinct()
                .limit(MOST_PRELOADED)
                .forEach(name -> {
                    try {
                        link(bundle, name);
                    } catch (ClassNotFoundException | LinkageError e) {
                        LOG.debug("{} cannot be loaded, which matters only if it is used", name, e);
                    }
                });
    }

    @SuppressWarnings("ReturnValueIgnored")
    private static Class<?> link(Bundle bundle, String name) throws ClassNotFoundException {
        Class<?> loaded = bundle.loadClass(name);
        // Asking for its members makes the JVM verify a class, but not initialise it.
        loaded.getDeclaredConstructors();
        return loaded;
    }

    private static List<URL> entries(Bundle bundle, String folder, String pattern, boolean recurse) {
        var found = bundle.findEntries(folder, pattern, recurse);
        return found == null ? List.of() : Collections.list(found);
    }
}
