@NullMarked
package radio.trellis.dstar.internal.gateway;

import org.jspecify.annotations.NullMarked;
