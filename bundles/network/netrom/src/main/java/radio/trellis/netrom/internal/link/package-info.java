@NullMarked
package radio.trellis.netrom.internal.link;

import org.jspecify.annotations.NullMarked;
