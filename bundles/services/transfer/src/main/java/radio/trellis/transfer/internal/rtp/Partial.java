package radio.trellis.transfer.internal.rtp;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.cosi.ros.OperationException;

/** An object that is arriving. The length of its file gives the checkpoint, so there is no second record to disagree. */
public final class Partial {
    private static final String VERSION = ".v1";
    private static final int MAX_FILES = 64;

    private final Path file;
    private final Summary summary;

    /** The same {@code source} with the same content finds the same file again. */
    public Partial(Path folder, String source, Summary summary) throws IOException {
        String key = Content.of(Bytes.utf8(source).concat(summary.encode().encode()))
                .summarise()
                .hash()
                .toHex();
        this.file = Files.createDirectories(folder).resolve(key + VERSION);
        this.summary = summary;
        if (!Files.exists(file)) {
            Files.createFile(file);
        }
    }

    /** Drops the longest-abandoned others, until those that remain fit in {@code room} bytes. */
    public void makeRoom(long room) throws IOException {
        List<Path> others = new ArrayList<>(Disk.list(Objects.requireNonNull(file.getParent())));
        others.removeIf(each -> each.equals(file) || !Disk.name(each).endsWith(VERSION));
        others.sort(Comparator.comparingLong((Path each) -> each.toFile().lastModified())
                .reversed());
        long total = 0;
        for (int i = 0; i < others.size(); i++) {
            total += Files.size(others.get(i));
            if (total > room || i + 1 >= MAX_FILES) {
                Files.delete(others.get(i));
            }
        }
    }

    public long held() {
        return file.toFile().length();
    }

    /** Stores a block, which must leave no hole. */
    public void write(long offset, Bytes block) throws IOException, MalformedException, OperationException {
        if (offset > held()) {
            throw new OperationException(Rtp.TRY_LATER, "what had arrived is no longer held");
        }
        if (offset < 0 || offset + block.length() > summary.size()) {
            throw new MalformedException("a block lies outside what is expected");
        }
        try (FileChannel out = FileChannel.open(file, StandardOpenOption.WRITE, StandardOpenOption.CREATE)) {
            out.position(offset);
            for (ByteBuffer rest = block.toBuffer(); rest.hasRemaining(); ) {
                out.write(rest);
            }
        }
    }

    /** Makes what has been written outlast a power cut. */
    public void secure() throws IOException {
        try (FileChannel out = FileChannel.open(file, StandardOpenOption.WRITE)) {
            out.force(false);
        }
    }

    /** The whole object. If its hash is wrong, it is thrown away. */
    public Content checked() throws IOException, OperationException {
        Content content = Content.of(file);
        if (!content.summarise().equals(summary)) {
            discard();
            throw new OperationException(Rtp.WRONG_HASH, "the hash does not match");
        }
        return content;
    }

    public void discard() throws IOException {
        Files.deleteIfExists(file);
    }
}
