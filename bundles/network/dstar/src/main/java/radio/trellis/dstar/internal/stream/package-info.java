@NullMarked
package radio.trellis.dstar.internal.stream;

import org.jspecify.annotations.NullMarked;
