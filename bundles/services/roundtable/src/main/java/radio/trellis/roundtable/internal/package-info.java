@NullMarked
package radio.trellis.roundtable.internal;

import org.jspecify.annotations.NullMarked;
