@NullMarked
package radio.trellis.aprs.internal.igate;

import org.jspecify.annotations.NullMarked;
