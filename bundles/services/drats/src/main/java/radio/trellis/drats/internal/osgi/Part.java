package radio.trellis.drats.internal.osgi;

import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.metatype.annotations.Designate;

/** A section that makes the service run. */
public interface Part {
    /** The {@code [drats]} section. */
    @Component(service = Part.class, configurationPid = Station.PID, configurationPolicy = ConfigurationPolicy.REQUIRE)
    @Designate(ocd = StationConfig.class)
    final class Station implements Part {
        static final String PID = "trellis.drats";

        final StationConfig config;

        @Activate
        public Station(StationConfig config) {
            this.config = config;
        }
    }

    /** The {@code [ratflector]} section. */
    @Component(
            service = Part.class,
            configurationPid = Ratflector.PID,
            configurationPolicy = ConfigurationPolicy.REQUIRE)
    @Designate(ocd = RatflectorConfig.class)
    final class Ratflector implements Part {
        static final String PID = "trellis.ratflector";

        final RatflectorConfig config;

        @Activate
        public Ratflector(RatflectorConfig config) {
            this.config = config;
        }
    }
}
