@NullMarked
package radio.trellis.transfer.internal;

import org.jspecify.annotations.NullMarked;
