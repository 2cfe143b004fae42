@NullMarked
package radio.trellis.config.internal.plan;

import org.jspecify.annotations.NullMarked;
