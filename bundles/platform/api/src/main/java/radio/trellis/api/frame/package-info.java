/** AX.25 frames as they are on the air. */
@Export
@Version("1.0.0")
@NullMarked
package radio.trellis.api.frame;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
