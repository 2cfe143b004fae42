package radio.trellis.api.config;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * An OSGi service with the rules of a section that Metatype cannot state. It is asked before anything is applied, also
 * by {@code trellis check}, so its component must need no configuration and no running node. It is asked only about
 * sections that have passed their Metatype.
 */
@ConsumerType
@FunctionalInterface
public interface SectionCheck {
    /** The service property with the PID, or PIDs, to check. */
    String PID = "trellis.section";

    void check(Section section);
}
