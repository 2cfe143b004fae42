@NullMarked
package radio.trellis.soak;

import org.jspecify.annotations.NullMarked;
