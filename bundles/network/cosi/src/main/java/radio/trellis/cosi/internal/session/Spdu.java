package radio.trellis.cosi.internal.session;

import java.nio.ByteBuffer;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;

/** A session protocol data unit, and the codes of X.225. */
record Spdu(int type, Fields fields) {
    static final int GIVE_TOKENS = 0x01;
    static final int DATA = 0x01;
    static final int PLEASE_TOKENS = 0x02;
    static final int FINISH = 0x09;
    static final int DISCONNECT = 0x0A;
    static final int REFUSE = 0x0C;
    static final int CONNECT = 0x0D;
    static final int ACCEPT = 0x0E;
    static final int ABORT = 0x19;
    static final int INTERRUPT = 0x19;
    static final int INTERRUPT_ACK = 0x1A;
    static final int RESUME = 0x1D;
    static final int END = 0x29;
    static final int END_ACK = 0x2A;
    static final int START = 0x2D;
    static final int SYNC = 0x31;
    static final int SYNC_ACK = 0x32;

    static final int IDENTIFIER = 0x01;
    static final int ITEMS = 0x05;
    static final int CALLED_REFERENCE = 0x09;
    static final int CALLING_REFERENCE = 0x0A;
    static final int COMMON_REFERENCE = 0x0B;
    static final int TOKENS = 0x10;
    static final int DISCONNECT_FLAGS = 0x11;
    static final int OPTIONS = 0x13;
    static final int UNITS = 0x14;
    static final int VERSION = 0x16;
    static final int FIRST_SERIAL = 0x17;
    static final int TOKEN_PLACES = 0x1A;
    static final int LINK = 0x21;
    static final int ACTIVITY = 0x29;
    static final int SERIAL = 0x2A;
    static final int REASON = 0x32;
    static final int USER_DATA = 0xC1;
    static final int LONG_USER_DATA = 0xC2;

    static Spdu read(ByteBuffer in) throws MalformedException {
        if (!in.hasRemaining()) {
            throw new MalformedException("a session message is empty");
        }
        return new Spdu(in.get() & 0xFF, Fields.decode(Fields.readValue(in)));
    }

    Bytes encode() {
        return Fields.unit(type, fields.encode());
    }

    /** Behind the empty token SPDU that a request or an acknowledgement must follow. */
    Bytes behind(int tokenType) {
        return Bytes.of(tokenType, 0).concat(encode());
    }
}
