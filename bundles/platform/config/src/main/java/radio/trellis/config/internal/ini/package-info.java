@NullMarked
package radio.trellis.config.internal.ini;

import org.jspecify.annotations.NullMarked;
