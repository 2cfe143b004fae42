/** X.224 classes 0 and 1. */
@Export
@Version("1.0.0")
@NullMarked
package radio.trellis.cosi.transport;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
