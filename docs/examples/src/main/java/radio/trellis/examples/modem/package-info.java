@NullMarked
package radio.trellis.examples.modem;

import org.jspecify.annotations.NullMarked;
