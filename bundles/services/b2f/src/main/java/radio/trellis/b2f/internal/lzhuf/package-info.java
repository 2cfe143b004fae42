@NullMarked
package radio.trellis.b2f.internal.lzhuf;

import org.jspecify.annotations.NullMarked;
