@NullMarked
package radio.trellis.mailgateway.internal.server;

import org.jspecify.annotations.NullMarked;
