package radio.trellis.shell.internal;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.util.Enumeration;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.osgi.framework.Bundle;

/** Masks passwords in what Felix's own commands print, which is every property, and which people paste into bug reports. */
final class Secrets {
    /** The session variable that holds them while such a command runs. */
    static final String VARIABLE = ".secrets";

    private static final Pattern PASSWORD_KEY =
            Pattern.compile("<AD(?=[^>]*\\stype=\"Password\")[^>]*\\sid=\"([^\"]+)\"");

    private final Pattern property;

    Secrets(Set<String> keys) {
        String any = keys.stream().map(Pattern::quote).collect(Collectors.joining("|"));
        this.property = Pattern.compile("(\\b(?:" + any + ")(?:<[^>\\n]*>)? ?= ?)[^\\n]+");
    }

    /** The attributes that any bundle's Metatype declares as passwords. */
    static Set<String> keysOf(Bundle... bundles) {
        Set<String> keys = new HashSet<>();
        for (Bundle bundle : bundles) {
            Enumeration<String> paths = bundle.getBundleId() == 0 ? null : bundle.getEntryPaths("OSGI-INF/metatype/");
            while (paths != null && paths.hasMoreElements()) {
                URL document = bundle.getEntry(paths.nextElement());
                try (InputStream in = document.openStream()) {
                    PASSWORD_KEY
                            .matcher(new String(in.readAllBytes(), StandardCharsets.UTF_8))
                            .results()
                            .forEach(key -> keys.add(key.group(1)));
                } catch (IOException e) {
                    throw new IllegalStateException(
                            "cannot tell which keys of " + bundle.getSymbolicName() + " are secret", e);
                }
            }
        }
        return keys;
    }

    /** To the end of the line, since a password may hold whatever would otherwise end it. */
    String mask(String output) {
        return property.matcher(output).replaceAll("$1********");
    }

    byte[] mask(byte[] output) {
        return mask(new String(output, StandardCharsets.ISO_8859_1)).getBytes(StandardCharsets.ISO_8859_1);
    }
}
