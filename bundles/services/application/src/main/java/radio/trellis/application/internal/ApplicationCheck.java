package radio.trellis.application.internal;

import java.util.Optional;
import java.util.function.Consumer;
import org.osgi.service.component.annotations.Component;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.config.Section;
import radio.trellis.api.config.SectionCheck;
import radio.trellis.api.connection.Address;
import radio.trellis.api.prompt.PromptSession;

/** The rules of {@code [application]} that Metatype cannot state. */
@Component(property = SectionCheck.PID + "=" + ApplicationComponent.PID)
public final class ApplicationCheck implements SectionCheck {
    @Override
    public void check(Section section) {
        if (!section.name().matches("[A-Za-z0-9][\\w-]{0,15}")
                || section.name().equalsIgnoreCase(PromptSession.AUTHENTICATED.target())) {
            section.reject(
                    "name", "the name is typed at the prompt: use up to 16 letters and digits, and not 'prompt'");
        }
        if (isGiven(section, "address") == isGiven(section, "command")) {
            section.reject("command", "give either 'address = tcp:HOST:PORT' or 'command = PROGRAM'");
        }
        check(section, "address", ApplicationCheck::checkAddress);
        check(section, "command", Settings::words);
        check(section, "call", call -> checkIsFree(section, Callsign.parse(call)));
    }

    private static boolean isGiven(Section section, String key) {
        return !section.value(key).orElse("").isBlank();
    }

    private static void check(Section section, String key, Consumer<String> rule) {
        try {
            section.value(key).ifPresent(rule);
        } catch (IllegalArgumentException e) {
            section.reject(key, String.valueOf(e.getMessage()));
        }
    }

    private static void checkAddress(String typed) {
        Address address = Address.parse(typed);
        if (!address.scheme().equals(Address.TCP)) {
            throw new IllegalArgumentException(
                    "the address begins with tcp:, as in tcp:127.0.0.1:7300; for another station, use an [alias]");
        }
        Endpoint.parse(address.target());
    }

    private static void checkIsFree(Section section, Callsign call) {
        boolean promptIsOn = section.all("prompt").stream()
                .noneMatch(prompt -> prompt.value("enabled").orElse("").matches("(?i)no|off|false"));
        if (promptIsOn
                && section.all("node").stream().anyMatch(node -> has(node, "call", call) || has(node, "alias", call))) {
            throw new IllegalArgumentException("the node prompt answers at " + call + "; choose another SSID");
        }
        for (Section other : section.all("application")) {
            if (!other.equals(section) && has(other, "call", call)) {
                throw new IllegalArgumentException(
                        "[application " + other.name() + "] has the same call; choose another SSID");
            }
        }
    }

    private static boolean has(Section section, String key, Callsign call) {
        return section.value(key).flatMap(Callsign::tryParse).equals(Optional.of(call));
    }
}
