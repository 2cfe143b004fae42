@NullMarked
package radio.trellis.b2f.internal.format;

import org.jspecify.annotations.NullMarked;
