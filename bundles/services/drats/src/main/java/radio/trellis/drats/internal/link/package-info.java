@NullMarked
package radio.trellis.drats.internal.link;

import org.jspecify.annotations.NullMarked;
