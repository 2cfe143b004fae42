package radio.trellis.api.terminal;

import java.io.ByteArrayOutputStream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.service.State;

/** Takes telnet's commands out of a stream, and declines every option that the other side proposes. */
final class TelnetDecoder {
    static final int IAC = 255;

    private static final int DONT = 254;
    private static final int DO = 253;
    private static final int WONT = 252;
    private static final int WILL = 251;
    private static final int BEGIN_SUBNEGOTIATION = 250;
    private static final int END_SUBNEGOTIATION = 240;
    private static final int ECHO = 1;

    private enum Place {
        DATA,
        COMMAND,
        OPTION,
        SUBNEGOTIATION,
        SUBNEGOTIATION_COMMAND
    }

    private Place place = Place.DATA;
    private int verb;
    private boolean echoOffered;

    /** Whether a byte is data. Any answer that it calls for is added to {@code answers}. */
    boolean isData(int next, ByteArrayOutputStream answers) {
        Place was = place;
        place = switch (was) {
            case DATA -> next == IAC ? Place.COMMAND : Place.DATA;
            case COMMAND -> afterCommand(next);
            case OPTION -> Place.DATA;
            case SUBNEGOTIATION -> next == IAC ? Place.SUBNEGOTIATION_COMMAND : Place.SUBNEGOTIATION;
            case SUBNEGOTIATION_COMMAND -> next == END_SUBNEGOTIATION ? Place.DATA : Place.SUBNEGOTIATION;
        };
        // A refusal is never answered, so two sides cannot keep each other going.
        if (was == Place.OPTION && (verb == WILL || (verb == DO && !(next == ECHO && echoOffered)))) {
            answers.writeBytes(Bytes.of(IAC, verb == DO ? WONT : DONT, next).toArray());
        }
        return next == IAC ? was == Place.COMMAND : was == Place.DATA;
    }

    Bytes offerEcho(boolean offered) {
        echoOffered = offered;
        return Bytes.of(IAC, offered ? WILL : WONT, ECHO);
    }

    State save() {
        return State.part().put("place", place.name()).put("verb", verb).put("echoOffered", echoOffered);
    }

    void restore(State saved) {
        place = Place.valueOf(saved.getString("place"));
        verb = saved.getInt("verb");
        echoOffered = saved.getBoolean("echoOffered");
    }

    private Place afterCommand(int command) {
        verb = command;
        if (command >= WILL && command <= DONT) {
            return Place.OPTION;
        }
        return command == BEGIN_SUBNEGOTIATION ? Place.SUBNEGOTIATION : Place.DATA;
    }
}
