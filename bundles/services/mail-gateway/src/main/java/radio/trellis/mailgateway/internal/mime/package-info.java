@NullMarked
package radio.trellis.mailgateway.internal.mime;

import org.jspecify.annotations.NullMarked;
