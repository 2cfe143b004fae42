@NullMarked
package radio.trellis.loopback.internal;

import org.jspecify.annotations.NullMarked;
