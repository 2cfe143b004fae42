/** The node's users, their security levels, and limits on guessing their passwords. */
@Export
@Version("1.0.0")
@NullMarked
package radio.trellis.api.user;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
