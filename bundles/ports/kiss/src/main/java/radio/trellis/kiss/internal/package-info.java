@NullMarked
package radio.trellis.kiss.internal;

import org.jspecify.annotations.NullMarked;
