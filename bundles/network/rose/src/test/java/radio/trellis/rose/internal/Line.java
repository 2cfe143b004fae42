package radio.trellis.rose.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.time.Duration;
import java.util.List;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.Simulation;

/** Three switches in a row. */
final class Line {
    static final String TO_BBS = "rose:3100609010/N0BBS";

    final Simulation world;
    final Site west;
    final Site middle;
    final Site east;
    final RadioChannel westTrunk;
    final RadioChannel eastTrunk;

    Line(long seed, int bitrate) {
        world = new Simulation(seed);
        west = new Site(world, "N0AAA", "3100201001");
        middle = new Site(world, "N0MID", "3100555000");
        east = new Site(world, "N0BBB", "3100609010");
        westTrunk = Site.join(west, "3", middle, "3100201", bitrate);
        eastTrunk = Site.join(middle, "3100609", east, "3", bitrate);
        all().forEach(Site::start);
    }

    List<Site> all() {
        return List.of(west, middle, east);
    }

    void assertNoCallIsLeft() {
        world.runFor(Duration.ofMinutes(4));
        all().forEach(site -> assertEquals(0, site.counter("calls"), site::calls));
    }
}
