@NullMarked
package radio.trellis.aprs.internal.packet;

import org.jspecify.annotations.NullMarked;
