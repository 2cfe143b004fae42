@NullMarked
package radio.trellis.dstar.internal.reflector;

import org.jspecify.annotations.NullMarked;
