@NullMarked
package radio.trellis.dstar.internal.osgi;

import org.jspecify.annotations.NullMarked;
