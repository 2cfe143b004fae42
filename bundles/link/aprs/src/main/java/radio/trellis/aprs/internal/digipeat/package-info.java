@NullMarked
package radio.trellis.aprs.internal.digipeat;

import org.jspecify.annotations.NullMarked;
