/** Ready-made parts for a service that keeps a line to a device or a server. */
@Export
@Version("1.0.0")
@NullMarked
package radio.trellis.api.driver;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
