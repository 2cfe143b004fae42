/** X.225. */
@Export
@Version("1.0.0")
@NullMarked
package radio.trellis.cosi.session;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
