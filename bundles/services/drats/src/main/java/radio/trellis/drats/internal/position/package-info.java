@NullMarked
package radio.trellis.drats.internal.position;

import org.jspecify.annotations.NullMarked;
