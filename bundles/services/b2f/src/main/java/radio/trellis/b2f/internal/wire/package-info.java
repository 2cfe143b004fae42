@NullMarked
package radio.trellis.b2f.internal.wire;

import org.jspecify.annotations.NullMarked;
