@NullMarked
package radio.trellis.runtime;

import org.jspecify.annotations.NullMarked;
