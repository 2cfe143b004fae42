/** ASN.1 values in the basic encoding rules. */
@Export
@Version("1.0.0")
@NullMarked
package radio.trellis.cosi.ber;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
