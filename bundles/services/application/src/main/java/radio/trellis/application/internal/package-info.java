@NullMarked
package radio.trellis.application.internal;

import org.jspecify.annotations.NullMarked;
