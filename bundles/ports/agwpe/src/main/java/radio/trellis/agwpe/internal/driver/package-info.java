@NullMarked
package radio.trellis.agwpe.internal.driver;

import org.jspecify.annotations.NullMarked;
