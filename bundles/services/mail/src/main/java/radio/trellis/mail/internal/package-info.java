@NullMarked
package radio.trellis.mail.internal;

import org.jspecify.annotations.NullMarked;
