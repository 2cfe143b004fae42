@NullMarked
package radio.trellis.rose.internal;

import org.jspecify.annotations.NullMarked;
