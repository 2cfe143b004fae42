@NullMarked
package radio.trellis.digipeater.internal;

import org.jspecify.annotations.NullMarked;
