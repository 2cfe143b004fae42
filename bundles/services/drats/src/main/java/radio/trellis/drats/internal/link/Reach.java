package radio.trellis.drats.internal.link;

import java.util.List;
import radio.trellis.api.common.Callsign;

/**
 * How a station was heard on a link, and so how to answer it.
 *
 * @param path the digipeaters that lead back to it; none leaves the choice to the sysop's {@code via}
 * @param compact whether whoever transmitted its frame reads the compact form
 */
public record Reach(List<Callsign> path, boolean compact) {
    public static final Reach PLAIN = new Reach(List.of(), false);
}
