/** Files that outlast a power cut. */
@Export
@Version("1.0.0")
@NullMarked
package radio.trellis.api.file;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
