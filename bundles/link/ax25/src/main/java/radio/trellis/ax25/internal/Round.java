package radio.trellis.ax25.internal;

import radio.trellis.api.service.State;

/** The tally of the latest burst, from when it is made until it is answered. */
final class Round {
    int number;
    int frames;
    int bytes;
    int acknowledged;
    long airtime;

    /** Whether its poll was on the newest frame of the window. */
    boolean reachedEnd;

    /** Whether the far station has spoken of a frame that was in no earlier burst. */
    boolean heard;

    boolean sentFirst(SendWindow.Slot slot) {
        return slot.round == number && !slot.resent;
    }

    void begin() {
        heard = false;
        number++;
        frames = 0;
        bytes = 0;
        acknowledged = 0;
        airtime = 0;
    }

    void add(Piece piece, long frameAirtime) {
        frames++;
        bytes += piece.bytes().length();
        airtime += frameAirtime;
    }

    State save() {
        return State.part()
                .put("number", number)
                .put("frames", frames)
                .put("bytes", bytes)
                .put("acknowledged", acknowledged)
                .put("airtime", airtime)
                .put("reachedEnd", reachedEnd)
                .put("heard", heard);
    }

    void restore(State saved) {
        number = saved.getInt("number");
        frames = saved.getInt("frames");
        bytes = saved.getInt("bytes");
        acknowledged = saved.getInt("acknowledged");
        airtime = saved.getLong("airtime");
        reachedEnd = saved.getBoolean("reachedEnd");
        heard = saved.getBoolean("heard");
    }
}
