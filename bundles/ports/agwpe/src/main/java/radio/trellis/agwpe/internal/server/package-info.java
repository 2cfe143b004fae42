@NullMarked
package radio.trellis.agwpe.internal.server;

import org.jspecify.annotations.NullMarked;
