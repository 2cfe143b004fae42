package radio.trellis.transfer.internal.client;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import radio.trellis.cosi.ros.OperationException;
import radio.trellis.transfer.internal.rtp.Content;

/** One object to send or fetch. */
public final class Job {
    final String name;
    /** Empty for a fetch. */
    final Optional<Content> source;
    /** Empty for a send. */
    final Optional<Path> destination;

    long done;
    long size = -1;
    int wrongHashes;
    boolean urgent;
    boolean putOff;
    Consumer<Optional<OperationException>> onEnd = failure -> {};
    Runnable onProgress = () -> {};

    private Job(String name, Optional<Content> source, Optional<Path> destination) {
        this.name = name;
        this.source = source;
        this.destination = destination;
    }

    public static Job send(String name, Content source) {
        return new Job(name, Optional.of(source), Optional.empty());
    }

    public static Job fetch(String name, Path destination) {
        return new Job(name, Optional.empty(), Optional.of(destination));
    }

    /** It goes before the other sends, and interrupts one that is under way. */
    public Job urgently() {
        urgent = true;
        return this;
    }

    boolean isSend() {
        return source.isPresent();
    }

    /** Hears once: nothing if the object has arrived, or else why it never will. */
    public Job whenEnded(Consumer<Optional<OperationException>> listener) {
        onEnd = listener;
        return this;
    }

    public Job whenAdvanced(Runnable listener) {
        onProgress = listener;
        return this;
    }

    public int percent() {
        return size < 0 ? 0 : size == 0 ? 100 : (int) (100.0 * done / size);
    }

    public String progress() {
        return size < 0 ? "not begun" : done + " of " + size + " bytes";
    }
}
