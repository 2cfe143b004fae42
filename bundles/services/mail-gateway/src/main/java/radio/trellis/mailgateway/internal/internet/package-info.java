@NullMarked
package radio.trellis.mailgateway.internal.internet;

import org.jspecify.annotations.NullMarked;
