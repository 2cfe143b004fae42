@NullMarked
package radio.trellis.core.internal.host;

import org.jspecify.annotations.NullMarked;
