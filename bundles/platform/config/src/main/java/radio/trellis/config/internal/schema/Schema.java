package radio.trellis.config.internal.schema;

import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Every section that the installed plugins read, found as {@code Sections} describes. */
public final class Schema {
    public static final String NODE = "node";
    public static final String PORT = "port";
    public static final String DRIVER = "driver";
    public static final String NAMED = ".named";

    private static final String PREFIX = "trellis.";

    private static final String DRIVERS = PREFIX + PORT + ".";

    private final Map<String, Form> forms = new TreeMap<>();

    public Schema(List<Form> declared) {
        declared.stream()
                .filter(form -> form.pid().startsWith(PREFIX))
                .forEach(form -> forms.merge(form.pid(), form, Form::merge));
    }

    public static String kindPid(String kind) {
        return PREFIX + kind;
    }

    public static String driverPid(String driver) {
        return DRIVERS + driver.toLowerCase(Locale.ROOT);
    }

    public static boolean isDriver(String pid) {
        return pid.startsWith(DRIVERS);
    }

    /** The form of {@code [kind]} or of {@code [kind name]}. */
    public Optional<Form> form(String kind, boolean named) {
        Optional<Form> plain = Optional.ofNullable(forms.get(kindPid(kind))).filter(form -> form.factory() == named);
        return named ? plain.or(() -> Optional.ofNullable(forms.get(kindPid(kind) + NAMED))) : plain;
    }

    public Optional<Form> driver(String driver) {
        return Optional.ofNullable(forms.get(driverPid(driver)));
    }

    public List<String> kinds() {
        return forms.keySet().stream()
                .filter(pid -> !isDriver(pid))
                .map(pid -> pid.substring(PREFIX.length(), pid.length() - (pid.endsWith(NAMED) ? NAMED.length() : 0)))
                .filter(kind -> !kind.contains("."))
                .distinct()
                .toList();
    }

    public List<String> drivers() {
        return forms.keySet().stream()
                .filter(Schema::isDriver)
                .map(pid -> pid.substring(DRIVERS.length()))
                .toList();
    }

    public Collection<Form> forms() {
        return Collections.unmodifiableCollection(forms.values());
    }
}
