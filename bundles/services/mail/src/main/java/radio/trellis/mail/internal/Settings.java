package radio.trellis.mail.internal;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import radio.trellis.api.common.Callsign;
import radio.trellis.mail.internal.route.AddressPattern;

/**
 * The {@code [mail]} section.
 *
 * @param folder where the store is. With none it is in memory, and so is lost at an upgrade
 * @param region what follows the callsign in the hierarchical address, or empty text
 * @param reserve how many bytes of the disk to leave free
 */
public record Settings(
        Callsign call,
        Optional<Path> folder,
        String region,
        List<AddressPattern> local,
        int maxSize,
        long maxStore,
        long reserve,
        Lifetimes lifetimes) {
    public static final int MAX_SIZE = 1 << 20;
    public static final int MAX_STORE_MIB = 1024;
    public static final long MIB = 1 << 20;
    public static final long RESERVE = 16 * MIB;
    public static final long DAY_MILLIS = 86_400_000;
    public static final long KEEP_MILLIS = 365 * DAY_MILLIS;
    public static final long KEEP_BULLETINS_MILLIS = 30 * DAY_MILLIS;
    public static final long GIVE_UP_MILLIS = 7 * DAY_MILLIS;

    /** How long things last, in the node's running time. */
    public record Lifetimes(Duration keep, Duration keepBulletins, Duration giveUp) {}

    /** A store in memory. */
    public static Settings defaults(Callsign call) {
        return new Settings(
                call,
                Optional.empty(),
                "",
                List.of(),
                MAX_SIZE,
                MAX_STORE_MIB * MIB,
                RESERVE,
                new Lifetimes(
                        Duration.ofMillis(KEEP_MILLIS),
                        Duration.ofMillis(KEEP_BULLETINS_MILLIS),
                        Duration.ofMillis(GIVE_UP_MILLIS)));
    }

    public Settings in(Path other) {
        return new Settings(call, Optional.of(other), region, local, maxSize, maxStore, reserve, lifetimes);
    }

    public Settings withRegion(String other) {
        return new Settings(call, folder, other, local, maxSize, maxStore, reserve, lifetimes);
    }

    public Settings withLimits(int otherMaxSize, long otherMaxStore) {
        return new Settings(call, folder, region, local, otherMaxSize, otherMaxStore, reserve, lifetimes);
    }

    String hierarchicalAddress() {
        return region.isEmpty() ? call.base() : call.base() + "." + region;
    }
}
