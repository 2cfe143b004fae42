@NullMarked
package radio.trellis.cosi.internal.monitor;

import org.jspecify.annotations.NullMarked;
