package radio.trellis.digipeater.internal;

import radio.trellis.api.frame.Frame;
import radio.trellis.api.port.Port;

/**
 * A frame's way through this node.
 *
 * <pre>
 * heard on uhf:  N0USR&gt;N0BBS,N0NOD-1      N0NOD-1 is vhf's call
 * sent on vhf:   N0USR&gt;N0BBS,N0NOD-2*     N0NOD-2 is uhf's, so the answer leaves on uhf
 * </pre>
 *
 * @param onward the frame as it leaves
 */
record Crossing(Port entry, Port exit, Frame heard, Frame onward) {}
