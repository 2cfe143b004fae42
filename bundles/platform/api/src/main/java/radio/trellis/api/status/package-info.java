/** What a plugin shows on the node's web page. */
@Export
@Version("1.0.0")
@NullMarked
package radio.trellis.api.status;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
