/**
 * The prompt and the script reader, for clients of the shell's socket. The launcher and the ssh bundle each carry a copy
 * of this package and of JLine; this bundle never runs it.
 */
@NullMarked
package radio.trellis.shell.console;

import org.jspecify.annotations.NullMarked;
