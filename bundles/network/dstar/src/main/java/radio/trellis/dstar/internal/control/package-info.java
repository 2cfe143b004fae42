@NullMarked
package radio.trellis.dstar.internal.control;

import org.jspecify.annotations.NullMarked;
