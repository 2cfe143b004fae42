package radio.trellis.core.internal.connection;

import org.jspecify.annotations.Nullable;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.core.internal.service.Tenure;

/** Takes one end's events to the service that holds it, in order and on that service's thread. Guarded by the node's lock. */
final class Courier {
    /** Other services on the same thread get a turn after this many events. */
    private static final int EVENTS_PER_TURN = 64;

    private final Object lock;
    private final End end;
    private @Nullable Round round;

    Courier(Object lock, End end) {
        this.lock = lock;
        this.end = end;
    }

    boolean isHeld() {
        return round != null;
    }

    boolean isHeldBy(Tenure tenure) {
        return round != null && round.holder.equals(tenure);
    }

    /** With null, events wait for the next holder. */
    void deliverTo(@Nullable Tenure holder) {
        round = holder == null ? null : new Round(holder);
    }

    /** There may be a new event. */
    void wake() {
        if (round != null && round.holder.isActive() && !round.scheduled) {
            round.scheduled = true;
            round.holder.execute(round);
        }
    }

    /** One holder's deliveries. Those that it still has queued do nothing once another has taken its place. */
    private final class Round implements Runnable {
        private final Tenure holder;
        private boolean scheduled;

        Round(Tenure holder) {
            this.holder = holder;
        }

        @Override
        public void run() {
            try {
                for (int i = 0; i < EVENTS_PER_TURN; i++) {
                    Runnable event = take();
                    if (event == null) {
                        return;
                    }
                    event.run();
                }
                holder.execute(this);
            } catch (RuntimeException | Error e) {
                holder.blame(e);
                synchronized (lock) {
                    end.release(CloseReason.failed(end.slot() + " failed"));
                }
            }
        }

        private @Nullable Runnable take() {
            synchronized (lock) {
                Runnable event = equals(round) && holder.isActive() ? end.nextEvent() : null;
                scheduled = event != null;
                return event;
            }
        }
    }
}
