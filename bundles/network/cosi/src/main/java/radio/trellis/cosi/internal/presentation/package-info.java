@NullMarked
package radio.trellis.cosi.internal.presentation;

import org.jspecify.annotations.NullMarked;
