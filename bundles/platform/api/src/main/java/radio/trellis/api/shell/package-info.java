/** What a plugin can add to the sysop's shell, beyond its Gogo commands. */
@Export
@Version("1.0.0")
@NullMarked
package radio.trellis.api.shell;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
