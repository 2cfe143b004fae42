@NullMarked
package radio.trellis.drats.internal.wire;

import org.jspecify.annotations.NullMarked;
