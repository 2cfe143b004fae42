@NullMarked
package radio.trellis.agwpe.internal.wire;

import org.jspecify.annotations.NullMarked;
