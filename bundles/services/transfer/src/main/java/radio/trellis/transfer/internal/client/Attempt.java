package radio.trellis.transfer.internal.client;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.Address;
import radio.trellis.cosi.ber.Ber;
import radio.trellis.cosi.ros.OperationException;
import radio.trellis.cosi.stack.Association;
import radio.trellis.transfer.internal.rtp.Content;
import radio.trellis.transfer.internal.rtp.Disk;
import radio.trellis.transfer.internal.rtp.Partial;
import radio.trellis.transfer.internal.rtp.Rtp;
import radio.trellis.transfer.internal.rtp.Summary;

/** One try at a job, on one association. It asks where to resume, then keeps a few blocks on their way. */
final class Attempt {
    /** Few, because chat waits behind them and a reset may cost them all. */
    private static final int RADIO_WINDOW = 3;

    private static final int TCP_WINDOW = 16;

    @FunctionalInterface
    private interface Step {
        void take(Ber result) throws MalformedException, IOException, OperationException;
    }

    final Job job;

    private final Association association;
    private final Path partials;
    private final Consumer<Optional<OperationException>> ended;
    private final int window;
    private long next;
    private int advances;
    private boolean over;

    Attempt(Job job, Association association, Path partials, Consumer<Optional<OperationException>> ended) {
        this.job = job;
        this.association = association;
        this.partials = partials;
        this.ended = ended;
        this.window = association.address().scheme().equals(Address.TCP) ? TCP_WINDOW : RADIO_WINDOW;
    }

    void start() {
        try {
            if (job.source.isPresent()) {
                offer(job.source.get());
            } else {
                ask(Rtp.STATUS, Ber.text(job.name), result -> beginFetch(Summary.decode(result)));
            }
        } catch (IOException e) {
            fail(e);
        }
    }

    /** Whether it got past the checkpoint that it began at. */
    boolean hasMoved() {
        return advances > 1;
    }

    void cancel() {
        over = true;
    }

    private void offer(Content source) throws IOException {
        Summary summary = source.summarise();
        ask(Rtp.PUT, Ber.sequence(Ber.text(job.name), summary.encode()), result -> {
            next = result.asInteger();
            if (next < 0 || next > summary.size()) {
                throw new MalformedException("the checkpoint lies outside the object");
            }
            job.size = summary.size();
            send(source, next);
        });
    }

    private void send(Content source, long confirmed) throws IOException {
        advance(confirmed);
        while (hasRoom()) {
            int length = nextLength();
            Bytes block = source.read(next, length);
            if (block.length() < length) {
                throw new IOException("the file shrank while it was being sent");
            }
            long end = next + length;
            ask(Rtp.WRITE, Ber.sequence(Ber.integer(next), Ber.octets(block)), result -> send(source, end));
            next = end;
        }
        if (confirmed == job.size) {
            end(Optional.empty());
        }
    }

    private void beginFetch(Summary summary) throws IOException, OperationException {
        Path destination = job.destination.orElseThrow();
        job.size = summary.size();
        if (Files.exists(destination) && Content.of(destination).summarise().equals(summary)) {
            advance(job.size);
            end(Optional.empty());
            return;
        }
        requireFree(destination);
        Partial partial = new Partial(partials, destination.toString(), summary);
        partial.makeRoom(Long.MAX_VALUE);
        next = partial.held();
        if (summary.size() - next > Files.getFileStore(partials).getUsableSpace() / 2) {
            throw new IOException("the disk has no room for " + summary.size() + " bytes");
        }
        fetch(partial, next);
    }

    private void fetch(Partial partial, long held) throws IOException, OperationException {
        advance(held);
        while (hasRoom()) {
            long offset = next;
            int length = nextLength();
            ask(Rtp.GET, Ber.sequence(Ber.text(job.name), Ber.integer(offset), Ber.integer(length)), result -> {
                if (result.asOctets().length() != length) {
                    throw new OperationException(Rtp.WRONG_HASH, "the object changed while it was being fetched");
                }
                partial.write(offset, result.asOctets());
                fetch(partial, offset + length);
            });
            next += length;
        }
        if (held >= job.size) {
            Path destination = job.destination.orElseThrow();
            requireFree(destination);
            Disk.write(destination, partial.checked());
            partial.discard();
            end(Optional.empty());
        }
    }

    private static void requireFree(Path destination) throws IOException {
        if (Files.exists(destination)) {
            throw new IOException(destination + " is there already, and differs");
        }
    }

    private boolean hasRoom() {
        return !over && next < job.size && next - job.done < (long) window * Rtp.BLOCK;
    }

    private int nextLength() {
        return (int) Math.min(Rtp.BLOCK, job.size - next);
    }

    private void advance(long done) {
        advances++;
        job.done = done;
        job.onProgress.run();
    }

    private void ask(int operation, Ber argument, Step step) {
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

    private void fail(IOException e) {
        String why = e instanceof NoSuchFileException
                ? "there is no "
                : e instanceof AccessDeniedException ? "no permission for " : "";
        end(Optional.of(new OperationException(Rtp.REFUSED, why + e.getMessage())));
    }

    private void end(Optional<OperationException> failure) {
        if (!over) {
            over = true;
            ended.accept(failure);
        }
    }
}
