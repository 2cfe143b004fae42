package radio.trellis.transfer.internal.client;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import radio.trellis.cosi.ber.Ber;
import radio.trellis.cosi.ros.OperationException;
import radio.trellis.cosi.stack.Association;
import radio.trellis.transfer.internal.rtp.Content;
import radio.trellis.transfer.internal.rtp.Disk;
import radio.trellis.transfer.internal.rtp.Partial;
import radio.trellis.transfer.internal.rtp.Rtp;
import radio.trellis.transfer.internal.rtp.Summary;

/** Fetches an object. This end both stores and asks, so it has no checkpoint to agree, and needs no activity. */
final class Fetching extends Attempt {
    private final Path destination;
    private final Path partials;

    Fetching(Job job, Association association, Path partials, Consumer<Optional<OperationException>> ended) {
        super(job, association, ended);
        this.destination = job.destination.orElseThrow();
        this.partials = partials;
    }

    @Override
    void begin() {
        ask(Rtp.STATUS, Ber.text(job.name), result -> prepare(Summary.decode(result)));
    }

    private void prepare(Summary summary) throws IOException, OperationException {
        job.size = summary.size();
        if (Files.isRegularFile(destination)
                && Content.of(destination).summarise().equals(summary)) {
            succeed();
            return;
        }
        requireFree();
        requireWritableFolder();
        Partial partial = new Partial(partials, destination.toString(), summary);
        partial.makeRoom(Long.MAX_VALUE);
        next = partial.held();
        // It is copied to its place when it is whole.
        if (summary.size() - next > Files.getFileStore(partials).getUsableSpace() / 2) {
            throw new IOException("the disk has no room for " + summary.size() + " bytes");
        }
        fetch(summary, partial, next);
    }

    private void fetch(Summary summary, Partial partial, long held) throws IOException, OperationException {
        if (held >= job.size) {
            requireFree();
            Disk.write(destination, partial.checked());
            partial.discard();
            succeed();
            return;
        }
        advance(held);
        while (hasRoom()) {
            long offset = next;
            int length = nextLength();
            ask(Rtp.GET, Ber.sequence(Ber.text(job.name), Ber.integer(offset), Ber.integer(length)), result -> {
                if (result.asOctets().length() != length) {
                    throw new OperationException(Rtp.WRONG_HASH, "the object changed while it was being fetched");
                }
                partial.write(offset, result.asOctets());
                if (offset / summary.stride() != (offset + length) / summary.stride()) {
                    partial.secure();
                }
                moved = true;
                fetch(summary, partial, offset + length);
            });
            next += length;
        }
    }

    /** Asked before any airtime is spent. Later, a read-only file system could not be told from a full one. */
    private void requireWritableFolder() throws AccessDeniedException {
        Path folder = destination.toAbsolutePath().getParent();
        while (folder != null && !Files.exists(folder)) {
            folder = folder.getParent();
        }
        if (folder == null || !Files.isDirectory(folder) || !Files.isWritable(folder)) {
            throw new AccessDeniedException(String.valueOf(folder));
        }
    }

    private void requireFree() throws IOException {
        if (Files.exists(destination)) {
            throw new FileAlreadyExistsException(destination.toString());
        }
    }
}
