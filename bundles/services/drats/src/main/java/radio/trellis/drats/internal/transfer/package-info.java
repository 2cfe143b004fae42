@NullMarked
package radio.trellis.drats.internal.transfer;

import org.jspecify.annotations.NullMarked;
