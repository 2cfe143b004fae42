@NullMarked
package radio.trellis.soak.world;

import org.jspecify.annotations.NullMarked;
