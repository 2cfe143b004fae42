package radio.trellis.plugins.internal.store;

import java.util.regex.Pattern;
import org.osgi.framework.Version;

/**
 * Which JAR a plugin runs from.
 *
 * @param id {@code shipped}, {@code none}, or the name of a stored copy: {@code NAME@VERSION@DIGEST.jar}
 */
public record Source(String id) {
    private static final Pattern ID = Pattern.compile("shipped|none|" + PluginJar.NAME + "@[\\w.-]+@[0-9a-f]+\\.jar");
    private static final String LOCATION = "plugin:";

    public static final Source SHIPPED = new Source("shipped");
    public static final Source NONE = new Source("none");

    public Source {
        if (!ID.matcher(id).matches()) {
            throw new IllegalArgumentException("'" + id + "' names no stored JAR");
        }
    }

    public static Source of(PluginJar jar, String digest) {
        return new Source(jar.name() + "@" + jar.version() + "@" + digest + ".jar");
    }

    /** The reverse of {@link #location}. The launcher gives shipped bundles locations of its own. */
    public static Source ofLocation(String location) {
        return location.startsWith(LOCATION)
                ? new Source(location.substring(LOCATION.length(), location.lastIndexOf('#')))
                : SHIPPED;
    }

    /** A bundle location. The serial number lets the same JAR be installed beside itself. */
    public String location(long serial) {
        return LOCATION + id + "#" + serial;
    }

    public boolean isStored() {
        return id.contains("@");
    }

    /** Of a stored copy. */
    public Version version() {
        return Version.parseVersion(id.substring(id.indexOf('@') + 1, id.lastIndexOf('@')));
    }

    public boolean hasDigest(String digest) {
        return id.endsWith("@" + digest + ".jar");
    }
}
