/** Connections over any network, and the switchboard that makes them. */
@Export
@Version("1.0.0")
@NullMarked
package radio.trellis.api.connection;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
