/** How a plugin runs on the node and crosses an upgrade. */
@Export
@Version("1.0.0")
@NullMarked
package radio.trellis.api.service;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
