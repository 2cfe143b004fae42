/** The one mail store and router, as every mail protocol and mailbox uses it. Start at {@code Mail}. */
@Export
@Version("1.0.0")
@NullMarked
package radio.trellis.api.mail;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
