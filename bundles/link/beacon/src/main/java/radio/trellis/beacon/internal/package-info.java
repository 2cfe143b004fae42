@NullMarked
package radio.trellis.beacon.internal;

import org.jspecify.annotations.NullMarked;
