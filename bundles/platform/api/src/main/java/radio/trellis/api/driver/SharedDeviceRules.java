package radio.trellis.api.driver;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import radio.trellis.api.config.Section;

/** For the {@code SectionCheck} of a driver whose ports may share a device: see {@link SharedDevices}. */
public final class SharedDeviceRules {
    private SharedDeviceRules() {}

    /**
     * The ports above this one in the file that have its driver and its device.
     *
     * @param device reads a section's device, and may throw IllegalArgumentException for one that has a mistake
     */
    public static List<Section> earlierOnSameDevice(Section section, Function<Section, ?> device) {
        String driver = section.value("driver").orElse("");
        return section.all("port").stream()
                .takeWhile(other -> !other.name().equalsIgnoreCase(section.name()))
                .filter(earlier -> earlier.value("driver").orElse("").equalsIgnoreCase(driver))
                .filter(earlier -> isSameDevice(section, earlier, device))
                .toList();
    }

    /**
     * Rejects a port that has the {@code channel} of an earlier one on its device, or differs from it in a key that
     * describes the whole device.
     *
     * @param deviceKeys those keys, each with its default
     */
    public static void checkChannels(Section section, Function<Section, ?> device, Map<String, String> deviceKeys) {
        for (Section earlier : earlierOnSameDevice(section, device)) {
            if (channel(section) == channel(earlier)) {
                section.reject(
                        "channel",
                        "port " + earlier.name() + " already has channel " + channel(section)
                                + " of this device; give each port its own 'channel'");
            }
            new TreeMap<>(deviceKeys).forEach((key, usual) -> {
                if (!section.value(key)
                        .orElse(usual)
                        .equalsIgnoreCase(earlier.value(key).orElse(usual))) {
                    section.reject(
                            key,
                            "port " + earlier.name() + " is on the same device, so '" + key + "' must be the same");
                }
            });
        }
    }

    /** A section's {@code channel}; -1 if that is no number. */
    public static int channel(Section section) {
        String typed = section.value("channel").orElse("0");
        return typed.matches("\\+?\\d{1,9}") ? Integer.parseInt(typed) : -1;
    }

    private static boolean isSameDevice(Section one, Section other, Function<Section, ?> device) {
        try {
            return device.apply(one).equals(device.apply(other));
        } catch (IllegalArgumentException e) {
            // That section gets an error of its own.
            return false;
        }
    }
}
