@NullMarked
package radio.trellis.config.internal.osgi;

import org.jspecify.annotations.NullMarked;
