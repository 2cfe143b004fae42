package radio.trellis.transfer.internal.client;

import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.cosi.ber.Ber;
import radio.trellis.cosi.ros.OperationException;
import radio.trellis.cosi.stack.Association;
import radio.trellis.transfer.internal.rtp.Content;
import radio.trellis.transfer.internal.rtp.Rtp;
import radio.trellis.transfer.internal.rtp.Summary;

/**
 * Sends an object as a session activity.
 *
 * <pre>
 * put -&gt; last checkpoint   ACTIVITY START or RESUME   write... MINOR SYNC   write... MINOR SYNC   write   ACTIVITY END
 * </pre>
 */
final class Sending extends Attempt {
    private final Content source;

    Sending(Job job, Association association, Consumer<Optional<OperationException>> ended) {
        super(job, association, ended);
        this.source = job.source.orElseThrow();
    }

    @Override
    void begin() throws IOException {
        Summary summary = source.summarise();
        ask(Rtp.PUT, Ber.sequence(Ber.text(job.name), summary.encode()), result -> {
            job.size = summary.size();
            if (result.equals(Ber.NULL)) {
                succeed();
            } else {
                beginAt(summary, result.asInteger());
            }
        });
    }

    private void beginAt(Summary summary, long checkpoint) throws IOException, MalformedException {
        if (checkpoint < 0 || summary.size() == 0 || checkpoint > summary.checkpointWithin(summary.size())) {
            throw new MalformedException("the checkpoint lies outside the object");
        }
        if (checkpoint == 0) {
            association.activities().start(summary.activity());
        } else {
            association.activities().resume(summary.activity(), (int) checkpoint);
        }
        next = checkpoint * summary.stride();
        send(summary, next);
    }

    private void send(Summary summary, long written) throws IOException {
        if (written == job.size) {
            succeed();
            return;
        }
        advance(written);
        while (hasRoom()) {
            int length = nextLength();
            Bytes block = source.read(next, length);
            if (block.length() < length) {
                throw new IOException("the file shrank while it was being sent");
            }
            long end = next + length;
            ask(Rtp.WRITE, Ber.octets(block), result -> send(summary, end));
            next = end;
            if (!association.isOpen()) {
                return;
            } else if (end == job.size) {
                association.activities().end();
            } else if (end % summary.stride() == 0) {
                association.activities().checkpoint();
            }
        }
    }
}
