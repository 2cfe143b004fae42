package radio.trellis.mailgateway.internal.server;

import java.io.IOException;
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

    /** Its lines, without their ends. Empty if it has been deleted elsewhere since the session began. */
    Optional<List<String>> lines(Item item) throws IOException {
        Optional<Letter> letter = mail.read(item.number);
        return letter.isEmpty()
                ? Optional.empty()
                : Optional.of(writer.bytes(letter.get()).toLatin1().lines().toList());
    }

    int size(Item item) throws IOException {
        if (item.size < 0) {
            item.size = lines(item).orElse(List.of()).stream()
                    .mapToInt(line -> line.length() + 2)
                    .sum();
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
