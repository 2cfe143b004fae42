@NullMarked
package radio.trellis.soak.traffic;

import org.jspecify.annotations.NullMarked;
