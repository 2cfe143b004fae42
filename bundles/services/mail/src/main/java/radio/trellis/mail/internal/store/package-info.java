@NullMarked
package radio.trellis.mail.internal.store;

import org.jspecify.annotations.NullMarked;
