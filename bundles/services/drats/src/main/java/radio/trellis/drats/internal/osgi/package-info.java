@NullMarked
package radio.trellis.drats.internal.osgi;

import org.jspecify.annotations.NullMarked;
