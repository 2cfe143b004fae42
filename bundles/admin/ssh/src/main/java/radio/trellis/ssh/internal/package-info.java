@NullMarked
package radio.trellis.ssh.internal;

import org.jspecify.annotations.NullMarked;
