@NullMarked
package radio.trellis.transfer.internal.client;

import org.jspecify.annotations.NullMarked;
