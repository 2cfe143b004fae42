package radio.trellis.mailgateway.internal.server;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import radio.trellis.api.mail.Entry;
import radio.trellis.api.mail.Folder;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.service.State;
import radio.trellis.mailgateway.internal.mime.MimeWriter;

/** A user's inbox as one POP3 session sees it. Nothing changes in the store before {@link #commit}. */
final class Maildrop {
    /** A fuller inbox shows its newest. */
    static final int MAX_MESSAGES = 1000;

    private final Object conversions;
    private final Mail mail;
    private final MimeWriter writer;
    private final MailAddress owner;
    private final List<Item> items = new ArrayList<>();

    static final class Item {
        final long number;
        boolean retrieved;
        boolean deleted;
        private int size = -1;

        Item(long number) {
            this.number = number;
        }
    }

    private Maildrop(Servers servers, MailAddress owner) {
        this.conversions = servers.conversions();
        this.mail = servers.mail();
        this.writer = new MimeWriter(servers.settings().addresses());
        this.owner = owner;
    }

    static Maildrop open(Servers servers, MailAddress owner) {
        Maildrop drop = new Maildrop(servers, owner);
        servers.mail()
                .list(Folder.inbox(owner), MAX_MESSAGES)
                .forEach(entry -> drop.items.add(new Item(entry.number())));
        Collections.reverse(drop.items);
        return drop;
    }

    static Maildrop restore(Servers servers, MailAddress owner, State saved) {
        Maildrop drop = new Maildrop(servers, owner);
        for (State part : saved.getList("maildrop")) {
            Item item = new Item(part.getLong("number"));
            item.retrieved = part.getBoolean("retrieved");
            item.deleted = part.getBoolean("deleted");
            drop.items.add(item);
        }
        return drop;
    }

    void saveTo(State state) {
        state.put(
                "maildrop",
                items,
                item -> State.part()
                        .put("number", item.number)
                        .put("retrieved", item.retrieved)
                        .put("deleted", item.deleted));
    }

    List<Item> items() {
        return items;
    }

    /** The size in the store. Empty if the message has been deleted elsewhere. */
    Optional<Long> storedSize(Item item) {
        return mail.find(item.number).map(Entry::size);
    }

    /**
     * Writes the headers and so many lines of the body, each ending in CR LF, with a dot before any that starts with
     * one. Returns their size without those dots: 0 if the message has been deleted elsewhere.
     */
    int write(Item item, int bodyLines, OutputStream out) throws IOException {
        DotLines lines = new DotLines(out, bodyLines);
        synchronized (conversions) {
            Optional<Letter> letter = mail.read(item.number);
            if (letter.isPresent()) {
                writer.write(letter.get(), lines);
            }
        }
        return lines.finish();
    }

    int size(Item item) throws IOException {
        if (item.size < 0) {
            item.size = write(item, Integer.MAX_VALUE, OutputStream.nullOutputStream());
        }
        return item.size;
    }

    /** With its identifier, since numbers start again if the store is replaced. */
    String uid(Item item) {
        String uid = item.number + "-" + mail.find(item.number).map(Entry::id).orElse("");
        return uid.substring(0, Math.min(uid.length(), 70));
    }

    void commit() {
        for (Item item : items) {
            if (item.retrieved) {
                mail.markRead(item.number, owner);
            }
            if (item.deleted) {
                mail.remove(Folder.inbox(owner), item.number);
            }
        }
    }
}
