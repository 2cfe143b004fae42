@NullMarked
package radio.trellis.telnet.internal.user;

import org.jspecify.annotations.NullMarked;
