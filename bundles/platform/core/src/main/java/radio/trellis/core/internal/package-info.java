@NullMarked
package radio.trellis.core.internal;

import org.jspecify.annotations.NullMarked;
