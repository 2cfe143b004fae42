@NullMarked
package radio.trellis.rose.internal.engine;

import org.jspecify.annotations.NullMarked;
