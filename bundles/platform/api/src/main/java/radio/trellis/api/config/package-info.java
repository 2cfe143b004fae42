/** How sections of trellis.conf reach a plugin. */
@Export
@Version("1.0.0")
@NullMarked
package radio.trellis.api.config;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
