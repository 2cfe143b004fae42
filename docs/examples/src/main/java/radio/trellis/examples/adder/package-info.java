@NullMarked
package radio.trellis.examples.adder;

import org.jspecify.annotations.NullMarked;
