@NullMarked
package radio.trellis.netrom.internal.wire;

import org.jspecify.annotations.NullMarked;
