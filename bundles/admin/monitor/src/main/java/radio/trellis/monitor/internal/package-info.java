@NullMarked
package radio.trellis.monitor.internal;

import org.jspecify.annotations.NullMarked;
