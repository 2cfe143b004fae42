@NullMarked
package radio.trellis.suite.harness;

import org.jspecify.annotations.NullMarked;
