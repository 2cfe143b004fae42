/**
 * Commands of the node prompt.
 *
 * <p>What the prompt asks of a NET/ROM network. {@code C NAME} and {@code PING NAME} dial {@code netrom:NAME}, a
 * callsign or alias, with the user's real callsign in {@code from}. An unknown node closes at once as {@code
 * UNREACHABLE}, and the prompt then tries AX.25; {@code REFUSED} is shown as busy. {@code PING} times the connection
 * and hangs up. If the established peer is {@code netrom:CALL?alias=ALIAS}, the station is told "Connected to
 * ALIAS:CALL". A caller's peer address is {@code netrom:NODE/USER}.
 */
@Export
@Version("1.0.0")
@NullMarked
package radio.trellis.api.prompt;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
