package radio.trellis.dstar.internal.link;

import java.time.Duration;
import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.dstar.internal.wire.Header;
import radio.trellis.dstar.internal.wire.Voice;

/** The reflector's side of one of the three protocols that today's equipment links by. */
public abstract class LinkProtocol {
    abstract String name();

    /** What users of this protocol call a reflector. */
    abstract String alias(String call);

    abstract Duration keepAlivePeriod();

    abstract Request read(Bytes datagram) throws MalformedException;

    abstract Bytes answer(String call, Bytes request, boolean accepted);

    /** The answer to an unlink, or nothing. */
    abstract Bytes farewell(Link link, Bytes unlink);

    abstract List<Bytes> keepAlives(String call, Link link);

    /** Nothing, if the protocol has no header datagram. */
    abstract Bytes header(int id, Header header);

    abstract Bytes voice(int id, Header header, Voice voice, int count);

    static String withPrefix(String prefix, String call) {
        return call.matches("(XRF|XLX|DCS|REF)...") ? prefix + call.substring(3) : call;
    }
}
