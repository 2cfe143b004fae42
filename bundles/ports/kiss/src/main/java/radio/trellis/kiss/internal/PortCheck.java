package radio.trellis.kiss.internal;

import java.util.List;
import java.util.Map;
import org.osgi.service.component.annotations.Component;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.config.Section;
import radio.trellis.api.config.SectionCheck;
import radio.trellis.api.driver.SharedDeviceRules;

/** Refuses KISS ports that cannot work, alone or on the TNC that they share. */
@Component(property = {SectionCheck.PID + "=" + TcpPortComponent.PID, SectionCheck.PID + "=" + SerialPortComponent.PID})
public final class PortCheck implements SectionCheck {
    private static final int SMACK_CHANNELS = 8;
    private static final Map<String, String> TNC_KEYS = Map.of(
            "speed", "" + SerialPortComponent.SPEED, "flow", "none", "checksum", "none", "tnc", "kiss", "startup", "");

    @Override
    public void check(Section section) {
        checkStartup(section, "tnc", section.value("tnc").orElse("kiss"), List.of());
        checkStartup(section, "startup", "kiss", section.list("startup"));
        if (section.value("checksum").orElse("").equalsIgnoreCase("smack")
                && SharedDeviceRules.channel(section) >= SMACK_CHANNELS) {
            section.reject("channel", "SMACK has only channels 0 to 7");
        }
        if (section.value("device").filter(String::isBlank).isPresent()) {
            section.reject("device", "give the name of a serial device, such as /dev/ttyUSB0");
        }
        SharedDeviceRules.checkChannels(section, PortCheck::device, TNC_KEYS);
    }

    private static void checkStartup(Section section, String key, String preset, List<String> commands) {
        try {
            Startup.of(preset, commands);
        } catch (IllegalArgumentException e) {
            section.reject(key, String.valueOf(e.getMessage()));
        }
    }

    private static String device(Section port) {
        return port.value("device")
                .orElseGet(
                        () -> Endpoint.parse(port.value("address").orElse("")).toString());
    }
}
