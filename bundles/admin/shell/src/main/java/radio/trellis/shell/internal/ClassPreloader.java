package radio.trellis.shell.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.osgi.framework.Bundle;
import org.osgi.framework.wiring.BundleWiring;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Loads every class that a bundle's code names. A command may outlive its version of the shell, as {@code plugin:update
 * shell} always does, and a replaced bundle can load no more classes.
 */
final class ClassPreloader {
    private static final Logger LOG = LoggerFactory.getLogger(ClassPreloader.class);

    /** A class file holds names as plain text. The JDK's classes stay within reach anyway. */
    private static final Pattern NAME = Pattern.compile("(?:radio|org)/[\\w/$]++");

    private ClassPreloader() {}

    static void loadAll(Bundle bundle) throws IOException {
        BundleWiring wiring = bundle.adapt(BundleWiring.class);
        Set<String> names = new HashSet<>();
        for (var file : wiring.findEntries("/", "*.class", BundleWiring.FINDENTRIES_RECURSE)) {
            try (InputStream in = file.openStream()) {
                Matcher name = NAME.matcher(new String(in.readAllBytes(), StandardCharsets.ISO_8859_1));
                while (name.find()) {
                    names.add(name.group());
                }
            }
        }
        for (String name : names) {
            try {
                Class.forName(name.replace('/', '.'), false, wiring.getClassLoader());
            } catch (ClassNotFoundException | LinkageError onlyForTheCompiler) {
                LOG.debug("{} is not there at run time", name);
            }
        }
    }
}
