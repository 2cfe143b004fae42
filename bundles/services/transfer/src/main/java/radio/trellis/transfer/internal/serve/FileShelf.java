package radio.trellis.transfer.internal.serve;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.file.DurableFiles;
import radio.trellis.cosi.ros.OperationException;
import radio.trellis.transfer.internal.rtp.Content;
import radio.trellis.transfer.internal.rtp.Disk;
import radio.trellis.transfer.internal.rtp.Rtp;
import radio.trellis.transfer.internal.rtp.Summary;

/** The file area. A name is a path only after it has matched {@link #NAME}, which has no separator and no first dot. */
final class FileShelf implements Shelf {
    private static final Pattern NAME =
            Pattern.compile("(?i)(?!(con|prn|aux|nul|com\\d|lpt\\d)(\\.|$))[a-z0-9_][a-z0-9 ._+-]{0,63}");

    private final Path folder;
    private final Access access;
    private final Optional<Callsign> station;

    FileShelf(Path folder, Access access, Optional<Callsign> station) {
        this.folder = folder;
        this.access = access;
        this.station = station;
    }

    @Override
    public List<Item> list(String after) throws OperationException, IOException {
        Access.require(access.read(), station, "list files");
        // By name first, so that a page does not cost a look at every file.
        return Stream.ofNullable(folder.toFile().list())
                .flatMap(Stream::of)
                .filter(name -> name.compareTo(after) > 0)
                .sorted()
                .filter(name -> NAME.matcher(name).matches())
                .map(folder::resolve)
                .filter(Files::isRegularFile)
                .limit(Rtp.MAX_LISTED)
                .map(file -> new Item(Disk.name(file), file.toFile().length(), ""))
                .toList();
    }

    @Override
    public Content open(String name) throws OperationException, IOException {
        Access.require(access.read(), station, "read files");
        return Content.of(existing(name));
    }

    @Override
    public boolean wants(String name, Summary summary) throws OperationException, IOException {
        Access.require(access.write(), station, "store files");
        if (!NAME.matcher(name).matches()) {
            throw new OperationException(Rtp.REFUSED, "a name has up to 64 letters, digits, spaces and . _ + -");
        }
        Optional<Path> present = find(name);
        if (present.isPresent() && Content.of(present.get()).summarise().equals(summary)) {
            return false;
        }
        if (present.isPresent() && !access.delete().include(station)) {
            throw new OperationException(Rtp.EXISTS, "another file has that name");
        }
        if (summary.size() > access.maxFileSize()) {
            throw new OperationException(Rtp.REFUSED, "the limit is " + access.maxFileSize() + " bytes");
        }
        List<Path> all = new ArrayList<>(Disk.list(folder));
        present.ifPresent(all::remove);
        if (all.size() >= Rtp.MAX_FILES
                || all.stream().mapToLong(file -> file.toFile().length()).sum() + summary.size()
                        > access.maxAreaSize()) {
            throw new OperationException(Rtp.REFUSED, "the file area is full");
        }
        return true;
    }

    @Override
    public void store(String name, Summary summary, Content content) throws OperationException, IOException {
        if (wants(name, summary)) {
            // A rename replaces a link and not the file that it leads to, and also a file that the node cannot write.
            Path whole = folder.resolve(".whole");
            Disk.write(whole, content);
            DurableFiles.move(whole, find(name).orElse(folder.resolve(name)));
        }
    }

    @Override
    public void delete(String name) throws OperationException, IOException {
        Access.require(access.delete(), station, "delete files");
        Files.delete(existing(name));
    }

    private Path existing(String name) throws OperationException, IOException {
        return find(name).orElseThrow(() -> new OperationException(Rtp.NOT_FOUND, "there is no such file"));
    }

    private Optional<Path> find(String name) throws IOException {
        if (!NAME.matcher(name).matches()) {
            return Optional.empty();
        }
        return Files.isRegularFile(folder.resolve(name))
                ? Optional.of(folder.resolve(name))
                : Disk.list(folder).stream()
                        .filter(file -> Disk.name(file).equalsIgnoreCase(name))
                        .findFirst();
    }
}
