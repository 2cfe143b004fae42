/** Decoding for the monitor. */
@Export
@Version("1.0.0")
@NullMarked
package radio.trellis.api.monitor;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
