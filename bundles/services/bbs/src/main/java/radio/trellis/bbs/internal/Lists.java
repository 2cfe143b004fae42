package radio.trellis.bbs.internal;

import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radio.trellis.api.mail.Delivery;
import radio.trellis.api.mail.Entry;
import radio.trellis.api.mail.Folder;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.mail.MailAddress;

/** The {@code L} commands. A user sees bulletins, NTS traffic, and the private mail that they sent or were sent. */
record Lists(Mail mail, LastListed lastListed, MailAddress user, Screen screen) {
    static final int MAX_LINES = 100;

    /** How far back a search looks in each folder. */
    private static final int MAX_SEARCHED = 2000;

    private static final int PAGE = 100;
    private static final int MAX_SUBJECT = 60;
    private static final Pattern RANGE = Pattern.compile("(\\d{1,15})(?: *- *(\\d{1,15})?)?");
    private static final DateTimeFormatter DAY =
            DateTimeFormatter.ofPattern("dd-MMM", Locale.US).withZone(ZoneOffset.UTC);

    /** Returns whether the word is one of these commands. */
    boolean run(String word, String argument) {
        String wanted = argument.toUpperCase(Locale.ROOT);
        switch (word) {
            case "L" -> {
                if (argument.isEmpty()) {
                    listNew();
                } else {
                    listRange(argument);
                }
            }
            case "LL" -> show(find(all(), 1, Long.MAX_VALUE, entry -> true, count(argument)));
            case "LM" -> search(List.of(Folder.inbox(user)), entry -> true);
            case "LN" -> show(unread());
            case "LB" ->
                search(
                        List.of(Folder.BULLETINS),
                        entry -> isTo(entry, to -> wanted.isEmpty() || to.name().equals(wanted)));
            case "LT" -> search(List.of(Folder.TRAFFIC), entry -> true);
            case "L>" -> search(all(), entry -> isTo(entry, to -> to.mailbox().equalsIgnoreCase(wanted)));
            case "L<" -> search(all(), entry -> entry.from().mailbox().equalsIgnoreCase(wanted));
            case "L@" -> search(all(), entry -> isTo(entry, to -> to.at().startsWith(wanted)));
            case "LS" ->
                search(all(), entry -> entry.subject().toUpperCase(Locale.ROOT).contains(wanted));
            default -> {
                return false;
            }
        }
        return true;
    }

    /** Newest first. */
    List<Entry> unread() {
        return inInbox(entry -> entry.isUnreadBy(user));
    }

    List<Entry> inInbox(Predicate<Entry> wanted) {
        return find(List.of(Folder.inbox(user)), 1, Long.MAX_VALUE, wanted, MAX_LINES + 1);
    }

    private void listNew() {
        List<Entry> entries =
                find(all(), lastListed.of(user.mailbox()) + 1, Long.MAX_VALUE, entry -> true, MAX_LINES + 1);
        if (entries.isEmpty()) {
            screen.line("No new messages. LM lists yours, and LL 10 the last ten");
        } else {
            show(entries);
            lastListed.set(user.mailbox(), entries.get(0).number());
        }
    }

    private void listRange(String argument) {
        Matcher range = RANGE.matcher(argument);
        if (!range.matches()) {
            throw new IllegalArgumentException("Use L, L 120- or L 120-150");
        }
        long before = range.group(2) == null ? Long.MAX_VALUE : Long.parseLong(range.group(2)) + 1;
        show(find(all(), Long.parseLong(range.group(1)), before, entry -> true, MAX_LINES + 1));
    }

    private static int count(String argument) {
        if (!argument.matches("\\d{0,9}")) {
            throw new IllegalArgumentException("Use LL 10 for the last ten");
        }
        return argument.isEmpty() ? 10 : Math.min(MAX_LINES + 1, Integer.parseInt(argument));
    }

    private List<Folder> all() {
        return List.of(
                Folder.inbox(user),
                Folder.of(Folder.Kind.OUTBOX, user),
                Folder.of(Folder.Kind.SENT, user),
                Folder.BULLETINS,
                Folder.TRAFFIC);
    }

    private void search(List<Folder> folders, Predicate<Entry> wanted) {
        show(find(folders, 1, Long.MAX_VALUE, wanted, MAX_LINES + 1));
    }

    private List<Entry> find(List<Folder> folders, long lowest, long before, Predicate<Entry> wanted, int limit) {
        NavigableMap<Long, Entry> found = new TreeMap<>();
        for (Folder folder : folders) {
            long next = before;
            int matches = 0;
            for (int searched = 0; searched < MAX_SEARCHED && matches < limit && next > lowest; searched += PAGE) {
                List<Entry> page = mail.list(folder, next, PAGE);
                for (Entry entry : page) {
                    if (entry.number() >= lowest && wanted.test(entry)) {
                        found.put(entry.number(), entry);
                        matches++;
                    }
                }
                next = page.size() < PAGE ? lowest : page.get(PAGE - 1).number();
            }
        }
        return found.descendingMap().values().stream().limit(limit).toList();
    }

    private static boolean isTo(Entry entry, Predicate<MailAddress> wanted) {
        return entry.to().stream().anyMatch(wanted);
    }

    private void show(List<Entry> entries) {
        screen.line(entries.isEmpty() ? "No messages" : "Msg#   TS   Size To     @BBS   From   Date   Subject");
        entries.stream().limit(MAX_LINES).map(Lists::row).forEach(screen::line);
        if (entries.size() > MAX_LINES) {
            screen.line("There are older ones: L 1-" + entries.get(MAX_LINES).number());
        }
    }

    private static String row(Entry entry) {
        Optional<MailAddress> to = entry.to().stream().findFirst();
        return String.format(
                Locale.ROOT,
                "%-6d %c%c %6d %-6s %-6s %-6s %s %s",
                entry.number(),
                entry.type().name().charAt(0),
                status(entry),
                entry.size(),
                to.map(MailAddress::name).orElse(""),
                to.map(address -> address.at().split("\\.", 2)[0]).orElse(""),
                // The name in an e-mail address may look like a callsign.
                entry.from().isInternet() ? "SMTP:" : entry.from().name(),
                DAY.format(entry.stored()),
                entry.subject()
                        .substring(0, Math.min(MAX_SUBJECT, entry.subject().length())));
    }

    /** The usual letters: N for not yet read or sent, Y for read, F for forwarded, $ for a bulletin; X for given up. */
    private static char status(Entry entry) {
        if (entry.type() == Letter.Type.BULLETIN) {
            return '$';
        }
        List<Delivery.Status> states =
                entry.deliveries().stream().map(Delivery::status).toList();
        if (states.stream().anyMatch(Delivery.Status::isPending)) {
            return 'N';
        }
        return states.contains(Delivery.Status.READ) ? 'Y' : states.contains(Delivery.Status.SENT) ? 'F' : 'X';
    }
}
