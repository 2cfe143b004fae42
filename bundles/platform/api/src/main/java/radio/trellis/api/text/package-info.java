/** Text for people: safe display, lines and tables. */
@Export
@Version("1.0.0")
@NullMarked
package radio.trellis.api.text;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
