@NullMarked
package radio.trellis.netrom.internal.inp3;

import org.jspecify.annotations.NullMarked;
