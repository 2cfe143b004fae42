@NullMarked
package radio.trellis.prompt.internal;

import org.jspecify.annotations.NullMarked;
