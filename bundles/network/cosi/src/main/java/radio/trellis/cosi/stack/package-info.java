/** All the layers together, on the node's networks. */
@Export
@Version("1.0.0")
@NullMarked
package radio.trellis.cosi.stack;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
