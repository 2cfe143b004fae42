/** Connections that carry typed text: lines, line ends and telnet. */
@Export
@Version("1.0.0")
@NullMarked
package radio.trellis.api.terminal;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
