@NullMarked
package radio.trellis.b2f.internal;

import org.jspecify.annotations.NullMarked;
