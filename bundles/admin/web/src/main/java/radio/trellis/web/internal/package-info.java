@NullMarked
package radio.trellis.web.internal;

import org.jspecify.annotations.NullMarked;
