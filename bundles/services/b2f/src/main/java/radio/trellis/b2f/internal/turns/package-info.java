@NullMarked
package radio.trellis.b2f.internal.turns;

import org.jspecify.annotations.NullMarked;
