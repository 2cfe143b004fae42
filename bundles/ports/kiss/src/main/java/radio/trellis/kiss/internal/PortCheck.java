package radio.trellis.kiss.internal;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.osgi.service.component.annotations.Component;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.config.Section;
import radio.trellis.api.config.SectionCheck;

/** Refuses KISS ports that cannot work, alone or on the TNC that they share. */
@Component(property = {SectionCheck.PID + "=" + TcpPortComponent.PID, SectionCheck.PID + "=" + SerialPortComponent.PID})
public final class PortCheck implements SectionCheck {
    private static final int SMACK_CHANNELS = 8;

    /** The keys that describe the TNC rather than one port, with their defaults. */
    private static final Map<String, String> SHARED =
            new TreeMap<>(Map.of("speed", "9600", "flow", "none", "checksum", "none", "tnc", "kiss", "startup", ""));

    @Override
    public void check(Section section) {
        checkStartup(section, "tnc", () -> Startup.of(value(section, "tnc"), List.of()));
        checkStartup(section, "startup", () -> Startup.of("kiss", section.list("startup")));
        if (value(section, "checksum").equals("smack") && channel(section) >= SMACK_CHANNELS) {
            section.reject("channel", "SMACK has only channels 0 to 7");
        }
        if (section.value("device")
                .filter(device -> device.isBlank() || device.contains("?"))
                .isPresent()) {
            section.reject("device", "give the name of a serial device, such as /dev/ttyUSB0");
        }
        section.all("port").stream()
                .takeWhile(other -> !other.name().equalsIgnoreCase(section.name()))
                .filter(earlier -> device(earlier).equals(device(section)))
                .forEach(earlier -> checkSharing(section, earlier));
    }

    private static void checkStartup(Section section, String key, Runnable reading) {
        try {
            reading.run();
        } catch (IllegalArgumentException e) {
            section.reject(key, String.valueOf(e.getMessage()));
        }
    }

    private static void checkSharing(Section section, Section earlier) {
        if (channel(section) == channel(earlier)) {
            section.reject(
                    "channel",
                    "port " + earlier.name() + " already has channel " + channel(section)
                            + " of this TNC; give each port its own 'channel'");
        }
        for (String key : SHARED.keySet()) {
            if (!value(section, key).equals(value(earlier, key))) {
                section.reject(
                        key, "port " + earlier.name() + " is on the same TNC, so '" + key + "' must be the same");
            }
        }
    }

    private static String value(Section section, String key) {
        return section.value(key).orElse(SHARED.getOrDefault(key, "")).toLowerCase(Locale.ROOT);
    }

    /** Another section may not have passed its own checks. */
    private static int channel(Section section) {
        String typed = section.value("channel").orElse("0");
        return typed.matches("\\+?\\d{1,9}") ? Integer.parseInt(typed) : -1;
    }

    private static String device(Section section) {
        try {
            return switch (value(section, "driver")) {
                case "kiss-serial" -> "serial " + section.value("device").orElse("");
                case "kiss-tcp" ->
                    "tcp "
                            + Endpoint.parse(value(section, "address"))
                                    .toString()
                                    .replace("localhost:", "127.0.0.1:");
                default -> "port " + section.name();
            };
        } catch (IllegalArgumentException e) {
            return "port " + section.name();
        }
    }
}
