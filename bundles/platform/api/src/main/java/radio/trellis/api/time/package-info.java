/** The node's clock and timers. */
@Export
@Version("1.0.0")
@NullMarked
package radio.trellis.api.time;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
