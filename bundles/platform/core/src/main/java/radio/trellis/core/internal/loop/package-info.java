@NullMarked
package radio.trellis.core.internal.loop;

import org.jspecify.annotations.NullMarked;
