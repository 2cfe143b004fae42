@NullMarked
package radio.trellis.benchmarks;

import org.jspecify.annotations.NullMarked;
