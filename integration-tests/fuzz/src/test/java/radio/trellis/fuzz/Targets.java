package radio.trellis.fuzz;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import radio.trellis.api.common.Bytes;

/** Every target by name, and Jazzer's way in to the one that the property {@code target} names. */
public final class Targets {
    static final Map<String, Supplier<Target>> ALL = new LinkedHashMap<>();

    private static final Lazy<Target> CHOSEN =
            new Lazy<>(() -> ALL.get(System.getProperty("target")).get());

    static {
        ALL.put("kiss", KissTarget::new);
        ALL.put("agwpe", AgwpeTarget::new);
        ALL.put("ax25", Ax25Target::new);
        ALL.put("xid", XidTarget::new);
        ALL.put("netrom", NetromTarget::new);
        ALL.put("x25", X25Target::new);
        ALL.put("osi", OsiTarget::new);
        ALL.put("ddt2", Ddt2Target::new);
        ALL.put("lzhuf", LzhufTarget::new);
        ALL.put("b2f", B2fTarget::new);
        ALL.put("dstar", DstarTarget::new);
        ALL.put("config", ConfigTarget::new);
        ALL.put("importers", ImportersTarget::new);
        ALL.put("aprs", AprsTarget::new);
        ALL.put("terminal", TerminalTarget::new);
        ALL.put("smtp", InternetMailTarget::new);
        ALL.put("web", WebTarget::new);
        ALL.put("shell", ShellTarget::new);
    }

    private Targets() {}

    public static void fuzzerTestOneInput(byte[] input) throws Throwable {
        CHOSEN.get().run(Bytes.copyOf(input));
    }
}
