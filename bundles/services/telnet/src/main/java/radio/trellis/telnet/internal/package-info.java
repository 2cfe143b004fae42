@NullMarked
package radio.trellis.telnet.internal;

import org.jspecify.annotations.NullMarked;
