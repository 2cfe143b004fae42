@NullMarked
package radio.trellis.core.internal.osgi;

import org.jspecify.annotations.NullMarked;
