@NullMarked
package radio.trellis.drats.internal;

import org.jspecify.annotations.NullMarked;
