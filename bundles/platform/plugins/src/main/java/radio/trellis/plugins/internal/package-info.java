@NullMarked
package radio.trellis.plugins.internal;

import org.jspecify.annotations.NullMarked;
