@NullMarked
package radio.trellis.core.internal.port;

import org.jspecify.annotations.NullMarked;
