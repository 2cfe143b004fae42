/** Datagram sockets that the node keeps open for a service. */
@Export
@Version("1.0.0")
@NullMarked
package radio.trellis.api.socket;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
