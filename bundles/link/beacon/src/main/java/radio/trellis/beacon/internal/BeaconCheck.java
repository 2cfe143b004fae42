package radio.trellis.beacon.internal;

import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.osgi.service.component.annotations.Component;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.config.Section;
import radio.trellis.api.config.SectionCheck;
import radio.trellis.api.frame.Frame;

/** The rules of {@code [beacon NAME]} that its Metatype cannot state. */
@Component(property = SectionCheck.PID + "=" + BeaconComponent.PID)
public final class BeaconCheck implements SectionCheck {
    /** The information field that every TNC carries. */
    private static final int MAX_INFORMATION = 256;

    private static final int POSITION_LENGTH = 20;
    private static final int OBJECT_LENGTH = 37;
    private static final Set<String> YES = Set.of("yes", "on", "true");

    @Override
    public void check(Section section) {
        checkPlace(section);
        if (given(section, "text").isEmpty() && given(section, "latitude").isEmpty()) {
            section.reject("text", "a beacon needs a text, or a latitude and a longitude");
        }
        int position = given(section, "latitude").isPresent() ? POSITION_LENGTH : 0;
        checkText(section, given(section, "object").isPresent() ? OBJECT_LENGTH : position);
        if (section.list("via").size() > Frame.MAX_HOPS) {
            section.reject("via", "a path has at most " + Frame.MAX_HOPS + " digipeaters");
        }
        boolean igate = isOn(section, "igate", false);
        if (igate && section.all("igate").isEmpty()) {
            section.reject("igate", "this needs an [igate] section");
        }
        if (!igate && !isOn(section, "radio", true)) {
            section.reject("radio", "the beacon would go nowhere; add 'igate = yes'");
        }
    }

    /** {@code taken} bytes of the frame come before the text. */
    static void checkText(Section section, int taken) {
        int length = Bytes.utf8(section.value("text").orElse("")).length();
        if (length > MAX_INFORMATION - taken) {
            section.reject("text", "the text has " + length + " bytes; the limit is " + (MAX_INFORMATION - taken));
        }
    }

    private static void checkPlace(Section section) {
        checkPart(section, "latitude", Place::parseLatitude);
        checkPart(section, "longitude", Place::parseLongitude);
        checkPart(section, "symbol", Place::parseSymbol);
        checkPart(section, "object", Place::parseObjectName);
    }

    private static void checkPart(Section section, String key, Consumer<String> parser) {
        Optional<String> value = given(section, key);
        try {
            value.ifPresent(parser);
            if (value.isPresent()
                    && (given(section, "latitude").isEmpty()
                            || given(section, "longitude").isEmpty())) {
                section.reject(key, "a position needs both a latitude and a longitude");
            }
        } catch (IllegalArgumentException e) {
            section.reject(key, String.valueOf(e.getMessage()));
        }
    }

    private static Optional<String> given(Section section, String key) {
        return section.value(key).filter(value -> !value.isEmpty());
    }

    private static boolean isOn(Section section, String key, boolean byDefault) {
        return section.value(key)
                .map(value -> YES.contains(value.toLowerCase(Locale.ROOT)))
                .orElse(byDefault);
    }
}
