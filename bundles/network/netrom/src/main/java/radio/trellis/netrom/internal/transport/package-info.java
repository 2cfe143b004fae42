@NullMarked
package radio.trellis.netrom.internal.transport;

import org.jspecify.annotations.NullMarked;
