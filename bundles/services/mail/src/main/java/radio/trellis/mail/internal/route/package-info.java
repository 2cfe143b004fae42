@NullMarked
package radio.trellis.mail.internal.route;

import org.jspecify.annotations.NullMarked;
