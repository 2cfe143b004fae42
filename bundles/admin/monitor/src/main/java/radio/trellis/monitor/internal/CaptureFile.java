package radio.trellis.monitor.internal;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.port.Port;

/** An open capture. It only ever holds whole blocks, so Wireshark can read it at any time. */
final class CaptureFile implements Closeable {
    private static final int LONGEST_BLOCK = 2 * Port.MAX_FRAME;

    /** Puts bytes at a position. A test has its own, to fill the disk. */
    interface Disk {
        void write(FileChannel file, ByteBuffer bytes, long position) throws IOException;
    }

    static final Disk REAL_DISK = (file, bytes, position) -> {
        while (bytes.hasRemaining()) {
            file.write(bytes, position + bytes.position());
        }
    };

    private final FileChannel file;
    private final Disk disk;
    private final List<String> ports = new ArrayList<>();
    private long size;

    private CaptureFile(FileChannel file, Disk disk) {
        this.file = file;
        this.disk = disk;
    }

    /** Starts a capture, or goes on with an earlier one. Any other file is left as it is. */
    static CaptureFile open(Path path, Disk disk) throws IOException {
        if (Files.exists(path) && !Files.isRegularFile(path)) {
            throw new IOException("it is not a plain file");
        }
        CaptureFile capture = new CaptureFile(
                FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE),
                disk);
        try {
            capture.lock();
            capture.findEnd();
            return capture;
        } catch (IOException e) {
            capture.close();
            throw e;
        }
    }

    /** Renames a full capture: {@code air.pcapng} becomes {@code air.1.pcapng}, in place of the one before. */
    static void retire(Path path) throws IOException {
        String name = String.valueOf(path.getFileName());
        int dot = name.lastIndexOf('.') > 0 ? name.lastIndexOf('.') : name.length();
        Path older = path.resolveSibling(name.substring(0, dot) + ".1" + name.substring(dot));
        if (Files.exists(older)) {
            try (InputStream in =
                    Files.isRegularFile(older) ? Files.newInputStream(older) : InputStream.nullInputStream()) {
                if (!ByteBuffer.wrap(in.readNBytes(Pcapng.section().remaining()))
                        .equals(Pcapng.section())) {
                    throw new IOException("it is full, and " + older + " is in the way");
                }
            }
        }
        Files.move(path, older, StandardCopyOption.REPLACE_EXISTING);
    }

    /** False, with nothing written, if the frame would take the file past {@code limit} bytes. */
    boolean add(String port, Instant time, boolean sent, Bytes frame, long limit) throws IOException {
        boolean known = ports.contains(port);
        ByteBuffer packet = Pcapng.packet(known ? ports.indexOf(port) : ports.size(), time, sent, frame);
        ByteBuffer introduction = known ? Pcapng.allocate(0) : Pcapng.port(port);
        if (size + introduction.remaining() + packet.remaining() > limit) {
            return false;
        }
        if (!known) {
            append(introduction);
            ports.add(port);
        }
        append(packet);
        return true;
    }

    long size() {
        return size;
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private void append(ByteBuffer block) throws IOException {
        int length = block.remaining();
        try {
            disk.write(file, block, size);
        } catch (IOException e) {
            file.truncate(size);
            throw e;
        }
        size += length;
    }

    private void lock() throws IOException {
        String taken = "another capture is writing to it";
        try {
            // Far past the end, since on Windows a lock keeps readers out too.
            if (file.tryLock(Long.MAX_VALUE - 1, 1, false) == null) {
                throw new IOException(taken);
            }
        } catch (OverlappingFileLockException e) {
            throw new IOException(taken, e);
        }
    }

    /** Learns the ports that the file has numbered, and cuts off a block that a power failure left unfinished. */
    private void findEnd() throws IOException {
        InputStream in = new BufferedInputStream(Channels.newInputStream(file));
        ByteBuffer section = Pcapng.section();
        byte[] start = in.readNBytes(section.remaining());
        if (!ByteBuffer.wrap(start).equals(section.slice(0, start.length))) {
            throw new IOException(
                    Pcapng.isNewer(start)
                            ? "it is in a newer version of pcapng than 1.0"
                            : "it exists, and is not a capture by Trellis");
        }
        if (start.length < section.remaining()) {
            append(section);
            return;
        }
        size = start.length;
        for (Optional<ByteBuffer> block = readBlock(in); block.isPresent(); block = readBlock(in)) {
            size += block.get().limit();
            if (block.get().getInt(0) == Pcapng.INTERFACE) {
                ports.add(Pcapng.portName(block.get()));
            }
        }
        file.truncate(size);
    }

    private static Optional<ByteBuffer> readBlock(InputStream in) throws IOException {
        ByteBuffer header = Pcapng.allocate(Pcapng.HEADER).put(in.readNBytes(Pcapng.HEADER));
        int length = header.getInt(Integer.BYTES);
        if (header.hasRemaining() || length <= Pcapng.HEADER || length > LONGEST_BLOCK) {
            return Optional.empty();
        }
        ByteBuffer block = Pcapng.allocate(length).put(header.flip()).put(in.readNBytes(length - Pcapng.HEADER));
        return Optional.of(block)
                .filter(whole -> !whole.hasRemaining() && whole.getInt(length - Integer.BYTES) == length);
    }
}
