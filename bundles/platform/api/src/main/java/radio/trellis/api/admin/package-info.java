/** The node as its sysop's tools see it. */
@Export
@Version("1.0.0")
@NullMarked
package radio.trellis.api.admin;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
