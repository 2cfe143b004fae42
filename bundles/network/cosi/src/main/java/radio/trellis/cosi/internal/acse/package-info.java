@NullMarked
package radio.trellis.cosi.internal.acse;

import org.jspecify.annotations.NullMarked;
