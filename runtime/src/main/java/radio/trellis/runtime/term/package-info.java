@NullMarked
package radio.trellis.runtime.term;

import org.jspecify.annotations.NullMarked;
