package radio.trellis.ax25.internal;

import java.util.ArrayList;
import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.port.Channel;

/** The frames that one link adds to a transmission, within the airtime that it has been given. */
final class Burst {
    private final Route route;
    private final Channel channel;
    private final long room;
    private final boolean cramped;
    private final List<Bytes> frames = new ArrayList<>();
    private long airtime;
    private int answerLength = 2;

    Burst(Route route, Channel channel, long room, boolean cramped) {
        this.route = route;
        this.channel = channel;
        this.room = room;
        this.cramped = cramped;
    }

    /** The airtime not yet taken, in nanoseconds. */
    long room() {
        return room - airtime;
    }

    /** Whether a frame may be the first. One that is too long for any transmission still has to go some time. */
    boolean mayBeginWith(Bytes information) {
        return !cramped || airtimeOf(information) <= room();
    }

    /** The airtime of an I frame, with the bits that its very content has stuffed into it. */
    long airtimeOf(Bytes information) {
        return channel.airtime(information) + channel.airtime(route.headerLength() + 3) - channel.airtime(0);
    }

    void command(Bytes control, Bytes information) {
        add(route.command(control.concat(information)));
    }

    void response(Bytes control, Bytes information) {
        add(route.response(control.concat(information)));
    }

    /** Says that the answer will be longer by about so many bytes. */
    void expectInAnswer(int bytes) {
        answerLength += bytes;
    }

    /** The likely length of the answer, after its addresses. */
    int answerLength() {
        return answerLength;
    }

    List<Bytes> frames() {
        return frames;
    }

    long airtime() {
        return airtime;
    }

    private void add(Bytes frame) {
        frames.add(frame);
        airtime += channel.airtime(frame);
    }
}
