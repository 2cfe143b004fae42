@NullMarked
package radio.trellis.dstar.internal.link;

import org.jspecify.annotations.NullMarked;
