/** The shell's socket and protocol. The launcher carries a copy of this package, so it uses nothing but the JDK. */
@NullMarked
package radio.trellis.shell.wire;

import org.jspecify.annotations.NullMarked;
