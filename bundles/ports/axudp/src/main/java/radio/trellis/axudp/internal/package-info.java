@NullMarked
package radio.trellis.axudp.internal;

import org.jspecify.annotations.NullMarked;
