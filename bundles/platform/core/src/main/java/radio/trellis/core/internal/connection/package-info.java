@NullMarked
package radio.trellis.core.internal.connection;

import org.jspecify.annotations.NullMarked;
