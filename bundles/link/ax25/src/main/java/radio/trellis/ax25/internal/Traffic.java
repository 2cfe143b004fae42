package radio.trellis.ax25.internal;

import radio.trellis.api.service.State;

/** What a link has carried. */
final class Traffic {
    private static final double MEMORY_SECONDS = 60;

    long bytesSent;
    long bytesReceived;
    long resent;

    private long since;
    private long updatedAt;
    private double recentBytes;

    Traffic(long now) {
        since = now;
        updatedAt = now;
    }

    void sent(int bytes, long now) {
        bytesSent += bytes;
        note(bytes, now);
    }

    void received(int bytes, long now) {
        bytesReceived += bytes;
        note(bytes, now);
    }

    /** Both directions, over about the last minute. */
    long bitsPerSecond(long now) {
        note(0, now);
        double seconds = MEMORY_SECONDS * (1 - decay(now - since));
        return Math.round(Byte.SIZE * recentBytes / Math.max(1, seconds));
    }

    State save() {
        return State.part()
                .put("bytesSent", bytesSent)
                .put("bytesReceived", bytesReceived)
                .put("resent", resent)
                .put("since", since)
                .put("updatedAt", updatedAt)
                .put("recentBytes", recentBytes);
    }

    void restore(State saved) {
        bytesSent = saved.getLong("bytesSent");
        bytesReceived = saved.getLong("bytesReceived");
        resent = saved.getLong("resent");
        since = saved.getLong("since");
        updatedAt = saved.getLong("updatedAt");
        recentBytes = saved.getDouble("recentBytes");
    }

    private void note(int bytes, long now) {
        recentBytes = recentBytes * decay(now - updatedAt) + bytes;
        updatedAt = now;
    }

    private static double decay(long nanos) {
        return Math.exp(-nanos / 1e9 / MEMORY_SECONDS);
    }
}
