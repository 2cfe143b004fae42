@NullMarked
package radio.trellis.netrom.internal;

import org.jspecify.annotations.NullMarked;
