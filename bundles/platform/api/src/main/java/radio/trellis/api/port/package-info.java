/** Radio channels, and the drivers behind them. */
@Export
@Version("1.0.0")
@NullMarked
package radio.trellis.api.port;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
