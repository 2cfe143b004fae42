@NullMarked
package radio.trellis.drats.internal.message;

import org.jspecify.annotations.NullMarked;
