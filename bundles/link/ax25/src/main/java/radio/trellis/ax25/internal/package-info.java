@NullMarked
package radio.trellis.ax25.internal;

import org.jspecify.annotations.NullMarked;
