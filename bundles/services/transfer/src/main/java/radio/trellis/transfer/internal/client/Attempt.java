package radio.trellis.transfer.internal.client;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.Optional;
import java.util.function.Consumer;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.Address;
import radio.trellis.cosi.ber.Ber;
import radio.trellis.cosi.ros.OperationException;
import radio.trellis.cosi.stack.Association;
import radio.trellis.transfer.internal.rtp.Rtp;

/** One try at a job, on one association. It finds where to resume, then keeps a few blocks on their way. */
abstract class Attempt {
    /** Few, because chat waits behind them and a reset may cost them all. */
    private static final int RADIO_WINDOW = 3;

    private static final int TCP_WINDOW = 16;

    @FunctionalInterface
    interface Step {
        void take(Ber result) throws MalformedException, IOException, OperationException;
    }

    final Job job;
    final Association association;

    /** The offset of the next block to send, or to ask for. */
    long next;

    /** Whether it got further than a later attempt would have to begin. */
    boolean moved;

    private final Consumer<Optional<OperationException>> ended;
    private final int window;
    private boolean over;

    Attempt(Job job, Association association, Consumer<Optional<OperationException>> ended) {
        this.job = job;
        this.association = association;
        this.ended = ended;
        this.window = association.address().scheme().equals(Address.TCP) ? TCP_WINDOW : RADIO_WINDOW;
    }

    abstract void begin() throws IOException;

    final void start() {
        try {
            begin();
        } catch (IOException e) {
            fail(e);
        }
    }

    final void cancel() {
        over = true;
    }

    final boolean hasRoom() {
        return !over && next < job.size && next - job.done < (long) window * Rtp.BLOCK;
    }

    final int nextLength() {
        return (int) Math.min(Rtp.BLOCK, job.size - next);
    }

    final void advance(long done) {
        job.done = done;
        job.onProgress.run();
    }

    final void ask(int operation, Ber argument, Step step) {
        association.invoke(
                operation,
                argument,
                result -> {
                    try {
                        if (!over) {
                            step.take(result);
                        }
                    } catch (IOException e) {
                        fail(e);
                    } catch (OperationException e) {
                        end(Optional.of(e));
                    }
                },
                error -> end(Optional.of(error)));
    }

    final void succeed() {
        advance(job.size);
        end(Optional.empty());
    }

    /** What only the sysop can put right ends the job. A full disk does not. */
    private void fail(IOException e) {
        String lasting = e instanceof NoSuchFileException
                ? "there is no "
                : e instanceof AccessDeniedException
                        ? "no permission for "
                        : e instanceof FileAlreadyExistsException ? "something else is already at " : "";
        end(Optional.of(new OperationException(
                lasting.isEmpty() && !job.isSend() ? Rtp.TRY_LATER : Rtp.REFUSED, lasting + e.getMessage())));
    }

    private void end(Optional<OperationException> failure) {
        if (!over) {
            over = true;
            ended.accept(failure);
        }
    }
}
