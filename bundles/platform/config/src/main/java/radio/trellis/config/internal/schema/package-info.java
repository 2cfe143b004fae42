@NullMarked
package radio.trellis.config.internal.schema;

import org.jspecify.annotations.NullMarked;
