@NullMarked
package radio.trellis.rose.internal.wire;

import org.jspecify.annotations.NullMarked;
