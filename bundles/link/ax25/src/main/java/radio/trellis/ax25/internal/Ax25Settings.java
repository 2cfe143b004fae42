package radio.trellis.ax25.internal;

import java.util.Map;

/** The {@code [ax25]} section, and the ports that have a section of their own. */
public record Ax25Settings(LinkSettings common, Map<String, LinkSettings> byPort) {
    public Ax25Settings {
        byPort = Map.copyOf(byPort);
    }

    public static Ax25Settings defaults() {
        return of(LinkSettings.DEFAULTS);
    }

    public static Ax25Settings of(LinkSettings common) {
        return new Ax25Settings(common, Map.of());
    }

    LinkSettings forPort(String name) {
        return byPort.getOrDefault(name, common);
    }
}
