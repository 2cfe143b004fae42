@NullMarked
package radio.trellis.netrom.internal.routing;

import org.jspecify.annotations.NullMarked;
