/** Updates under traffic, as the suite runs them briefly and the benchmark at length. */
@NullMarked
package radio.trellis.suite.upgrade;

import org.jspecify.annotations.NullMarked;
