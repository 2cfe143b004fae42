package radio.trellis.mail.internal;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.mail.Attachment;
import radio.trellis.api.mail.Entry;
import radio.trellis.api.mail.Folder;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.Mail;
import radio.trellis.mail.internal.store.Database;

/** All the mail as a ZIP file that needs no Trellis to read. Its names are made of numbers, never of what a peer sent. */
final class Export {
    private static final int PAGE = 100;
    private static final Pattern EXTENSION = Pattern.compile("\\.[A-Za-z0-9]{1,8}\\z");

    private Export() {}

    /** Writes a new file a message at a time, while mail goes on. Returns how many it holds. */
    static long write(Mail mail, Path file) throws IOException {
        Database.createPrivate(file);
        long written = 0;
        try (ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
            List<Entry> page = mail.list(Folder.ALL, PAGE);
            while (!page.isEmpty()) {
                for (Entry entry : page) {
                    Optional<Letter> letter = mail.read(entry.number());
                    if (letter.isPresent()) {
                        add(zip, entry, letter.get());
                        written++;
                    }
                }
                page = mail.list(Folder.ALL, page.get(page.size() - 1).number(), PAGE);
            }
        } catch (IOException | UncheckedIOException e) {
            Files.delete(file);
            throw e;
        }
        return written;
    }

    private static void add(ZipOutputStream zip, Entry entry, Letter letter) throws IOException {
        add(zip, entry.number() + "/message.txt", Bytes.utf8(LetterText.headers(entry, letter) + "\n" + letter.body()));
        for (int i = 0; i < letter.attachments().size(); i++) {
            Attachment attachment = letter.attachments().get(i);
            Matcher extension = EXTENSION.matcher(attachment.name());
            add(
                    zip,
                    entry.number() + "/attachment-" + (i + 1) + (extension.find() ? extension.group() : ""),
                    attachment.content());
        }
        if (letter.original().isPresent()) {
            add(zip, entry.number() + "/original", letter.original().get().bytes());
        }
    }

    private static void add(ZipOutputStream zip, String name, Bytes content) throws IOException {
        zip.putNextEntry(new ZipEntry(name));
        zip.write(content.toArray());
    }
}
