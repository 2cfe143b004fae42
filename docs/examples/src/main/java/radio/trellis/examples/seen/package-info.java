@NullMarked
package radio.trellis.examples.seen;

import org.jspecify.annotations.NullMarked;
