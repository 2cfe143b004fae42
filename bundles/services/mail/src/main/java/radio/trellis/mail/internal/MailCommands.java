package radio.trellis.mail.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.felix.service.command.CommandSession;
import org.apache.felix.service.command.Descriptor;
import org.apache.felix.service.command.Parameter;
import org.apache.felix.service.command.Process;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.mail.Attachment;
import radio.trellis.api.mail.Delivery;
import radio.trellis.api.mail.Entry;
import radio.trellis.api.mail.Folder;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.api.mail.Route;
import radio.trellis.api.mail.RouteStatus;
import radio.trellis.api.shell.ArgumentCompleter;
import radio.trellis.api.shell.CommandArguments;
import radio.trellis.api.text.AirText;
import radio.trellis.api.text.Table;
import radio.trellis.api.text.TextFiles;
import radio.trellis.mail.internal.store.Database;

/** The {@code mail:} commands. */
@Component(
        service = {MailCommands.class, ArgumentCompleter.class},
        property = {
            "osgi.command.scope=mail",
            "osgi.command.function=backup",
            "osgi.command.function=delete",
            "osgi.command.function=export",
            "osgi.command.function=forward",
            "osgi.command.function=list",
            "osgi.command.function=queue",
            "osgi.command.function=read",
            "osgi.command.function=routes",
            "osgi.command.function=save",
            "osgi.command.function=send",
            "osgi.command.function=verify"
        })
public final class MailCommands implements ArgumentCompleter {
    private static final String NUMBER = "as mail:list shows it";
    private static final String NEW_FILE = "a file that is not there yet";
    private static final int MAX_ROWS = 10_000;

    private final PostOffice mail;

    @Activate
    public MailCommands(@Reference PostOffice mail) {
        this.mail = mail;
    }

    @Descriptor("List messages, newest first")
    public Table list(
            @Descriptor("inbox, outbox, sent or drafts of the mailbox; or bulletins, traffic or all")
                    @Parameter(names = "--folder", absentValue = "")
                    String folder,
            @Descriptor("how many; by default 50") @Parameter(names = "--count", absentValue = "50") String count,
            @Descriptor("whose; by default everybody's") String... mailbox) {
        Table table = new Table("Number", "Stored", "From", "To", "Bytes", "State", "Subject");
        for (Entry entry : mail.list(folder(folder, mailbox), CommandArguments.number("--count", count, MAX_ROWS))) {
            String state = entry.deliveries().stream()
                    .map(delivery -> LetterText.word(delivery.status()))
                    .distinct()
                    .collect(Collectors.joining(","));
            table.add(
                    entry.number(),
                    LetterText.TIME.format(entry.stored()),
                    entry.from(),
                    LetterText.join(entry.to()),
                    entry.size(),
                    entry.type() == Letter.Type.BULLETIN ? "bulletin" : state.isEmpty() ? "draft" : state,
                    entry.subject());
        }
        return table;
    }

    @Descriptor("Show a message and how far it has got; it stays unread")
    public String read(@Descriptor(NUMBER) String number) {
        Letter letter = existing(number, mail::read);
        return LetterText.headers(existing(number, mail::find), letter) + "\n"
                + letter.body()
                        .replace("\t", "    ")
                        .lines()
                        .map(AirText::display)
                        .collect(Collectors.joining("\n"));
    }

    @Descriptor("Send a message")
    public String send(
            CommandSession session,
            @Descriptor("by default the node") @Parameter(names = "--from", absentValue = "") String from,
            @Descriptor("addresses with commas between") @Parameter(names = "--cc", absentValue = "") String cc,
            @Descriptor("private, bulletin or traffic") @Parameter(names = "--type", absentValue = "private")
                    String type,
            @Descriptor("flash, immediate, priority or routine") @Parameter(names = "--priority", absentValue = "")
                    String priority,
            @Descriptor("a file with the text") @Parameter(names = "--text", absentValue = "") String textFile,
            @Descriptor("files with commas between") @Parameter(names = "--attach", absentValue = "") String files,
            @Descriptor("addresses with commas between") String to,
            @Descriptor("in quotes, if it has spaces") String subject,
            @Descriptor("the words of the text") String... words) {
        if (textFile.isEmpty() == (words.length == 0)) {
            throw new IllegalArgumentException("give the text after the subject, or in a file with --text");
        }
        Letter.Builder letter = Letter.from(
                        MailAddress.parse(from.isEmpty() ? mail.call().base() : from), Instant.now())
                .type(choice(Letter.Type.values(), type))
                .subject(subject)
                .body(
                        textFile.isEmpty()
                                ? String.join(" ", words) + "\n"
                                : withFile(session, textFile, TextFiles::read));
        if (!priority.isEmpty()) {
            letter.priority(choice(Letter.Priority.values(), priority));
        }
        CommandArguments.list(to).forEach(address -> letter.to(MailAddress.parse(address)));
        CommandArguments.list(cc).forEach(address -> letter.cc(MailAddress.parse(address)));
        for (String file : CommandArguments.list(files)) {
            letter.attach(String.valueOf(Path.of(file).getFileName()), withFile(session, file, this::attachment));
        }
        try {
            Entry entry = mail.post(letter.build()).orElseThrow();
            return "Stored message " + entry.number() + " (" + entry.id() + ")."
                    + entry.deliveries().stream()
                            .map(each -> "\n" + each.recipient() + ": " + LetterText.state(each))
                            .collect(Collectors.joining());
        } catch (MailRefusedException e) {
            throw new IllegalArgumentException(e.reason(), e);
        }
    }

    @Descriptor("Save an attachment")
    public String save(
            CommandSession session,
            @Descriptor(NUMBER) String number,
            @Descriptor("its number, as mail:read shows it") String attachment,
            @Descriptor(NEW_FILE) String file) {
        List<Attachment> attachments = existing(number, mail::read).attachments();
        if (attachments.isEmpty()) {
            throw new IllegalArgumentException("message " + number + " has no attachment");
        }
        Bytes content = attachments
                .get(CommandArguments.number("the attachment", attachment, attachments.size()) - 1)
                .content();
        return withFile(session, file, path -> {
            Database.createPrivate(path);
            return "Wrote " + Files.write(path, content.toArray()) + ".";
        });
    }

    @Descriptor("Delete a message for everybody, and tell nobody")
    public String delete(@Descriptor(NUMBER) String number) {
        mail.remove(Folder.ALL, existing(number, mail::find).number());
        return "Deleted message " + number + ".";
    }

    @Descriptor("Show the mail that waits for a route, in the order in which it will go")
    public Table queue() {
        Table table = new Table("Route", "Number", "Priority", "Stored", "To", "Bytes", "Subject");
        Stream.concat(mail.routes().stream().map(status -> status.route().name()), Stream.of(""))
                .forEach(route ->
                        mail
                                .withStore(store -> store.deliveries().waitingFor(List.of(route), List.of(), MAX_ROWS))
                                .stream()
                                .flatMap(number -> mail.find(number).stream())
                                .forEach(entry -> table.add(
                                        route.isEmpty() ? "(none)" : route,
                                        entry.number(),
                                        LetterText.word(entry.priority()),
                                        LetterText.TIME.format(entry.stored()),
                                        LetterText.join(entry.deliveries().stream()
                                                .filter(each -> each.status().isPending()
                                                        && each.route().equals(route))
                                                .map(Delivery::recipient)
                                                .toList()),
                                        entry.size(),
                                        entry.subject())));
        return table;
    }

    @Descriptor("Show the routes, and how their last calls went")
    public Table routes() {
        Table table = new Table("Route", "Protocol", "Peer", "Queued", "State");
        for (RouteStatus status : mail.routes()) {
            Route route = status.route();
            table.add(
                    route.name(),
                    route.protocol(),
                    route.peer().map(Callsign::toString).orElse(""),
                    status.queued(),
                    status.state());
        }
        return table;
    }

    @Descriptor("Call a route now and show its progress; Ctrl-C leaves the call running")
    public String forward(@Descriptor("as mail:routes shows it") String route) throws InterruptedException {
        return forwardShowing(route, Process.Utils.current().out()::println);
    }

    @Descriptor("Copy the store while the node runs")
    public String backup(CommandSession session, @Descriptor(NEW_FILE) String file) {
        return withFile(session, file, path -> {
            Database.createPrivate(path);
            return "Copied the store to "
                    + mail.withStore(store -> store.database().backUp(path)) + ".";
        });
    }

    @Descriptor("Write every message as text and files, in a ZIP file")
    public String export(CommandSession session, @Descriptor(NEW_FILE) String file) {
        return withFile(session, file, path -> "Messages written to " + path + ": " + Export.write(mail, path));
    }

    @Descriptor("Read the whole store, looking for damage")
    public String verify() {
        List<String> damage = mail.withStore(store -> store.database().damage());
        if (!damage.isEmpty()) {
            throw new IllegalStateException("the store is damaged: " + String.join("; ", damage));
        }
        return "The store is whole. Messages: " + mail.count(Folder.ALL);
    }

    @Override
    public List<String> candidates(String command, List<String> arguments) {
        return command.equals("mail:forward") && arguments.isEmpty()
                ? mail.routes().stream().map(status -> status.route().name()).toList()
                : List.of();
    }

    String forwardShowing(String route, Consumer<String> show) throws InterruptedException {
        mail.forward(route);
        Dispatcher.Progress progress = mail.awaitProgress(route, "");
        while (!progress.ended()) {
            show.accept(route + ": " + progress.text());
            progress = mail.awaitProgress(route, progress.text());
        }
        if (progress.failed()) {
            throw new IllegalStateException(route + ": " + progress.text());
        }
        return route + ": " + progress.text();
    }

    private Bytes attachment(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] content = in.readNBytes(mail.maxSize() + 1);
            if (content.length > mail.maxSize()) {
                throw new IOException("it is larger than the limit of " + mail.maxSize() + " bytes");
            }
            return Bytes.copyOf(content);
        }
    }

    private static Folder folder(String typed, String... mailbox) {
        if (mailbox.length > 1 || (mailbox.length == 1 && mailbox[0].startsWith("-"))) {
            throw new IllegalArgumentException("give one mailbox at most; --help lists the options");
        }
        Folder.Kind usual = mailbox.length == 0 ? Folder.Kind.ALL : Folder.Kind.INBOX;
        Folder.Kind kind = typed.isEmpty() ? usual : choice(Folder.Kind.values(), typed);
        boolean owned = !Set.of(Folder.Kind.ALL, Folder.Kind.BULLETINS, Folder.Kind.TRAFFIC)
                .contains(kind);
        if (owned != (mailbox.length == 1)) {
            throw new IllegalArgumentException("--folder " + typed + (owned ? " needs a" : " takes no") + " mailbox");
        }
        return owned ? Folder.of(kind, MailAddress.parse(mailbox[0])) : new Folder(kind, "");
    }

    private static <E extends Enum<E>> E choice(E[] choices, String typed) {
        return Stream.of(choices)
                .filter(choice -> choice.name().equalsIgnoreCase(typed))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("'" + typed + "' is not one of "
                        + Stream.of(choices).map(LetterText::word).collect(Collectors.joining(", "))));
    }

    private static <T> T existing(String number, Function<Long, Optional<T>> lookUp) {
        return lookUp.apply((long) CommandArguments.number("a message", number, Integer.MAX_VALUE))
                .orElseThrow(() -> new IllegalArgumentException("there is no message " + number));
    }

    private interface FileWork<T> {
        T apply(Path file) throws IOException;
    }

    private static <T> T withFile(CommandSession session, String typed, FileWork<T> work) {
        Path file = session.currentDir().resolve(typed).normalize();
        try {
            return work.apply(file);
        } catch (FileAlreadyExistsException e) {
            throw new IllegalArgumentException(file + " is there already", e);
        } catch (NoSuchFileException e) {
            throw new IllegalArgumentException(file + ": no such file or folder", e);
        } catch (AccessDeniedException e) {
            throw new IllegalArgumentException(file + ": permission denied", e);
        } catch (IOException | UncheckedIOException e) {
            throw new IllegalArgumentException(file + ": " + e.getMessage(), e);
        }
    }
}
