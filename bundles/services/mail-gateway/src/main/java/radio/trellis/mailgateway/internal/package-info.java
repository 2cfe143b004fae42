@NullMarked
package radio.trellis.mailgateway.internal;

import org.jspecify.annotations.NullMarked;
