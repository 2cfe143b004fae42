package radio.trellis.shell.wire;

import java.io.IOException;
import java.net.ConnectException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;

/** The Unix socket {@code data/shell/socket} of a home, in a folder that only its owner can enter. */
public final class ShellSocket {
    /** Under the shortest limit on a socket's path, which is 104 bytes on macOS and the BSDs. */
    private static final int LONGEST_PATH = 100;

    private static final String NAME = "socket";
    private static final String UNFINISHED = "socket.new";

    /** A file that is there while the shell's plugin is stopped and its node is not. */
    private static final String AWAY = "away";

    private interface Opener<T> {
        T open(UnixDomainSocketAddress address) throws IOException;
    }

    private final Path folder;

    public ShellSocket(Path home) {
        this.folder = home.toAbsolutePath().resolve("data").resolve("shell");
    }

    public Path folder() {
        return folder;
    }

    public Path path() {
        return folder.resolve(NAME);
    }

    public SocketChannel connect() throws IOException {
        return open(NAME, SocketChannel::open);
    }

    /** Listens, in place of any socket that nobody answers on. There is no moment at which the file is missing. */
    public ServerSocketChannel listen() throws IOException {
        if (isAnswered()) {
            throw new IOException("another node answers there");
        }
        restrict(Files.createDirectories(folder), "rwx------");
        Path unfinished = folder.resolve(UNFINISHED);
        Files.deleteIfExists(unfinished);
        ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
        try {
            open(UNFINISHED, server::bind);
            restrict(unfinished, "rw-------");
            Files.move(unfinished, path(), StandardCopyOption.ATOMIC_MOVE);
            Files.deleteIfExists(folder.resolve(AWAY));
            return server;
        } catch (IOException e) {
            server.close();
            throw e;
        }
    }

    /** Tells clients to wait for the next {@link #listen}. */
    public void markAway() throws IOException {
        Files.write(folder.resolve(AWAY), new byte[0]);
    }

    public boolean isAway() {
        return Files.exists(folder.resolve(AWAY));
    }

    public void remove() throws IOException {
        Files.deleteIfExists(path());
        Files.deleteIfExists(folder.resolve(AWAY));
    }

    private boolean isAnswered() throws IOException {
        if (!Files.exists(path())) {
            return false;
        }
        try {
            connect().close();
            return true;
        } catch (ConnectException e) {
            return false;
        }
    }

    /** A path that is too long for a socket is reached through a link, which lasts only while it is opened. */
    private <T> T open(String name, Opener<T> opener) throws IOException {
        Path direct = folder.resolve(name);
        if (direct.toString().getBytes(StandardCharsets.UTF_8).length <= LONGEST_PATH) {
            return opener.open(UnixDomainSocketAddress.of(direct));
        }
        // The launcher may have moved java.io.tmpdir into the home, which is no shorter.
        Path system = Path.of("/tmp");
        Path shortcut = Files.isWritable(system)
                ? Files.createTempDirectory(system, "trellis")
                : Files.createTempDirectory("trellis");
        Path link = shortcut.resolve("s");
        try {
            return opener.open(UnixDomainSocketAddress.of(
                    Files.createSymbolicLink(link, folder).resolve(name)));
        } finally {
            Files.deleteIfExists(link);
            Files.delete(shortcut);
        }
    }

    /** Windows has no such modes. There a home under the user's profile is private already. */
    private static void restrict(Path path, String mode) throws IOException {
        if (path.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Files.setPosixFilePermissions(path, PosixFilePermissions.fromString(mode));
        }
    }
}
