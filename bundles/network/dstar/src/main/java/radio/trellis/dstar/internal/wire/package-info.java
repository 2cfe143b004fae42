@NullMarked
package radio.trellis.dstar.internal.wire;

import org.jspecify.annotations.NullMarked;
