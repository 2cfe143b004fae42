@NullMarked
package radio.trellis.mail.internal.osgi;

import org.jspecify.annotations.NullMarked;
