@NullMarked
package radio.trellis.transfer.internal.serve;

import org.jspecify.annotations.NullMarked;
