@NullMarked
package radio.trellis.cosi.internal.ros;

import org.jspecify.annotations.NullMarked;
