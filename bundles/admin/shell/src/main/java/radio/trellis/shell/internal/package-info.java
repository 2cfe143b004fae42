@NullMarked
package radio.trellis.shell.internal;

import org.jspecify.annotations.NullMarked;
