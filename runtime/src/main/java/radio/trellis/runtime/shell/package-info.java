@NullMarked
package radio.trellis.runtime.shell;

import org.jspecify.annotations.NullMarked;
