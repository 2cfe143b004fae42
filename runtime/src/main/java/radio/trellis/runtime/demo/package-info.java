@NullMarked
package radio.trellis.runtime.demo;

import org.jspecify.annotations.NullMarked;
