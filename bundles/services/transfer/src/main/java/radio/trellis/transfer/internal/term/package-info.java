@NullMarked
package radio.trellis.transfer.internal.term;

import org.jspecify.annotations.NullMarked;
