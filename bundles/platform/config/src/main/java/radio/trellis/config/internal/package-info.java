@NullMarked
package radio.trellis.config.internal;

import org.jspecify.annotations.NullMarked;
