/** Positions, as protocols pass them to one another. */
@Export
@Version("1.0.0")
@NullMarked
package radio.trellis.api.position;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
