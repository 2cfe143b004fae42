package radio.trellis.bbs.internal;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.mail.Attachment;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.service.State;
import radio.trellis.api.text.Table;
import radio.trellis.api.text.TextFiles;
import radio.trellis.bbs.internal.yapp.YappReceiver;
import radio.trellis.bbs.internal.yapp.YappSender;
import radio.trellis.bbs.internal.yapp.YappTransfer;

/** The file area, as one user works it. */
record FileCommands(Board board, MailAddress user, Screen screen) implements YappReceiver.Shelf {
    static Table table(List<FileArea.Item> items) {
        Table table = new Table("Name", "Size", "Date", "From");
        for (FileArea.Item item : items) {
            table.add(item.name(), item.size(), item.date().toString().split("T", 2)[0], item.owner());
        }
        return table;
    }

    void list(String part) {
        List<FileArea.Item> items = board.files().list().stream()
                .filter(item -> item.name().toUpperCase(Locale.ROOT).contains(part.toUpperCase(Locale.ROOT)))
                .toList();
        (items.isEmpty() ? List.of("No files") : table(items).lines()).forEach(screen::line);
    }

    void show(String name) {
        String text = TextFiles.decode(content(board.files().get(name)));
        if (text.indexOf(0) >= 0) {
            throw new IllegalArgumentException("That is not text. YD downloads it");
        }
        screen.text(text);
    }

    void remove(String name) {
        FileArea.Item item = board.files().get(name);
        if (!item.owner().equals(user.mailbox())) {
            throw new IllegalArgumentException("That file is not yours to delete");
        }
        board.files().remove(item);
        screen.line("File deleted");
    }

    /** Quirk: terminals start by themselves only on a frame that is nothing but SI, so no text goes first. */
    YappTransfer download(String name) {
        FileArea.Item item = board.files().get(name);
        return YappSender.start(item.name(), item.date(), content(item), screen::send);
    }

    YappTransfer download(Letter letter, long position) {
        if (position < 1 || position > letter.attachments().size()) {
            throw new IllegalArgumentException("That message has no such attachment");
        }
        Attachment file = letter.attachments().get((int) position - 1);
        board.requireRoomFor(file.content().length());
        return YappSender.start(FileArea.tidy(file.name()), letter.date(), file.content(), screen::send);
    }

    YappTransfer upload() {
        if (board.settings().maxUploads() == 0) {
            throw new IllegalArgumentException("This BBS takes no files");
        }
        screen.line("Ready to receive by YAPP");
        return new YappReceiver(this, screen::send);
    }

    YappTransfer restore(State saved) {
        return saved.has("header")
                ? YappSender.restore(saved, screen::send)
                : YappReceiver.restore(saved, this, screen::send);
    }

    @Override
    public void admit(String name, int size) throws IOException {
        board.files().admit(name, size);
        if (!board.hasRoomFor(size)) {
            throw new IOException("the BBS is too busy; try again later");
        }
    }

    @Override
    public String keep(String name, Bytes content) throws IOException {
        board.files().add(name, user.mailbox(), content);
        board.scope().counter("files received").increment();
        return "Saved as " + FileArea.tidy(name);
    }

    private Bytes content(FileArea.Item item) {
        board.requireRoomFor(item.size());
        return board.files().read(item);
    }
}
