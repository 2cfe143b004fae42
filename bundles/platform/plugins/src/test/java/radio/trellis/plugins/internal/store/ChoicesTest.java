package radio.trellis.plugins.internal.store;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.osgi.framework.Version;

class ChoicesTest {
    private static final Version ONE = Version.parseVersion("1");
    private static final Version THREE = Version.parseVersion("3");
    private static final Source MINE = new Source("demo@2.0.0@ab.jar");

    @Property(seed = "1", tries = 200)
    void anyFileNameAndReasonSurviveTheRecord(@ForAll String file, @ForAll String reason, @ForAll boolean stopped)
            throws IOException {
        Choices choices = Choices.EMPTY
                .with("com.example.demo", new Choice(MINE, Source.SHIPPED, stopped, ONE))
                .withDrop(file, new Choices.Drop("ab", Optional.of(reason)));

        assertEquals(choices, Choices.parse(choices.format()));
    }

    @Test
    void aRemovalKeepsWhatARollbackNeeds() {
        Choice removed =
                Choice.untouched(true).movedTo(MINE, ONE).withStopped(true).movedTo(Source.NONE, ONE);

        assertEquals(new Choice(Source.NONE, MINE, false, ONE), removed);
        assertEquals(new Choice(MINE, Source.NONE, false, ONE), removed.movedTo(MINE, ONE));
    }

    @Test
    void anOverrideGivesWayOnlyToANewerShippedVersion() {
        Choice override = Choice.untouched(true).movedTo(MINE, ONE);

        assertEquals(override, override.given(Version.parseVersion("2")));
        assertEquals(new Choice(Source.SHIPPED, MINE, false, THREE), override.given(THREE));
    }

    @Test
    void aDeliberateDowngradeLastsUntilTheNextRelease() {
        Choice downgrade = Choice.untouched(true).movedTo(MINE, THREE);

        assertEquals(MINE, downgrade.given(THREE).current());
        assertEquals(
                Source.SHIPPED, downgrade.given(Version.parseVersion("3.0.1")).current());
    }
}
