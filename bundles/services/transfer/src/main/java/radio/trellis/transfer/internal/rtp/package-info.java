@NullMarked
package radio.trellis.transfer.internal.rtp;

import org.jspecify.annotations.NullMarked;
