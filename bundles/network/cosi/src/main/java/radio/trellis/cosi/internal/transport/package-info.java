@NullMarked
package radio.trellis.cosi.internal.transport;

import org.jspecify.annotations.NullMarked;
