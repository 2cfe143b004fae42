package radio.trellis.drats.internal.osgi;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.apache.felix.service.command.CommandSession;
import org.apache.felix.service.command.Descriptor;
import org.apache.felix.service.command.Parameter;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Registration;
import radio.trellis.api.shell.CommandArguments;
import radio.trellis.api.text.AirText;
import radio.trellis.api.text.Table;
import radio.trellis.api.time.Durations;
import radio.trellis.drats.internal.Drats;
import radio.trellis.drats.internal.Station;
import radio.trellis.drats.internal.message.Form;
import radio.trellis.drats.internal.message.SavedForm;
import radio.trellis.drats.internal.transfer.Folders;
import radio.trellis.drats.internal.transfer.Progress;
import radio.trellis.drats.internal.wire.Ddt2Frame;
import radio.trellis.drats.internal.wire.Job;

/** The sysop's commands. */
@Component(
        service = DratsCommands.class,
        property = {
            "osgi.command.scope=drats",
            "osgi.command.function=ask",
            "osgi.command.function=cancel",
            "osgi.command.function=chat",
            "osgi.command.function=form",
            "osgi.command.function=links",
            "osgi.command.function=message",
            "osgi.command.function=ping",
            "osgi.command.function=send",
            "osgi.command.function=stations",
            "osgi.command.function=tell",
            "osgi.command.function=transfers"
        })
public final class DratsCommands {
    private static final Duration ANSWER_TIME = Duration.ofSeconds(30);
    private static final Duration STEP_TIME = Duration.ofMinutes(5);
    private static final int LARGEST_FILE = 4 << 20;
    private static final int PERCENT_A_LINE = 10;
    private static final String STATION = "a station";
    private static final String ADDRESS = "a station, a path such as 'N0HOP;N0END', WL2K:CALL or an e-mail address";
    private static final String QUESTIONS = "version, files, forms, position, mail, file NAME or form NAME";

    private final DratsComponent component;

    @Activate
    public DratsCommands(@Reference DratsComponent component) {
        this.component = component;
    }

    @Descriptor("show the D-RATS links and the ratflector's clients")
    public Table links() {
        return component.running().call(Drats::links);
    }

    @Descriptor("show the D-RATS stations heard, with their status and position")
    public Table stations() {
        return component.running().call(Drats::stations);
    }

    @Descriptor("say something to everyone; with no text, show what has been said")
    public Object chat(@Descriptor("the text") String... words) {
        if (words.length > 0) {
            return tell(Ddt2Frame.EVERYONE, words);
        }
        Table table = new Table("Time", "From", "To", "Text");
        onStation(station -> station.chat().lines())
                .forEach(line ->
                        table.add(line.time().truncatedTo(ChronoUnit.SECONDS), line.from(), line.to(), line.text()));
        return table;
    }

    @Descriptor("say something to one station")
    public String tell(@Descriptor(STATION) String call, @Descriptor("the text") String... words) {
        String to = Ddt2Frame.parseName(call);
        return onStation(station -> {
            station.chat().say(to, String.join(" ", words));
            return "sent";
        });
    }

    @Descriptor("ping a station, and show its answer")
    public String ping(@Descriptor(STATION) String call) throws InterruptedException {
        String name = Ddt2Frame.parseName(call);
        String answer = await(name, onStation(station -> station.chat().ping(name)));
        return AirText.display(answer);
    }

    @Descriptor("ask a station for something")
    public Object ask(@Descriptor(STATION) String call, @Descriptor(QUESTIONS) String... what)
            throws InterruptedException {
        String name = Ddt2Frame.parseName(call);
        Job job = job(List.of(what), onStation(Station::name));
        CompletableFuture<Map<String, String>> reply = onStation(station -> station.ask(name, job));
        if (job.name().equals(Job.POSITION)) {
            // D-RATS answers this with a position alone.
            reply.cancel(false);
            return "asked; drats:stations will show it";
        }
        Table table = new Table("Name", "Value");
        await(name, reply).forEach(table::add);
        return table;
    }

    @Descriptor("send a file to a station, and show its progress; an interrupted transfer is resumed")
    public String send(
            CommandSession session,
            @Descriptor("do not wait for it")
                    @Parameter(
                            names = {"-b", "--background"},
                            presentValue = "true",
                            absentValue = "false")
                    boolean background,
            @Descriptor(STATION) String call,
            @Descriptor("the file") String file)
            throws InterruptedException {
        String name = Ddt2Frame.parseName(call);
        Bytes content = read(session, file);
        BlockingQueue<Progress> steps = new LinkedBlockingQueue<>();
        Registration watching = onStation(station -> station.transfers().watch(steps::add));
        try (watching) {
            Progress first = onStation(station -> station.transfers().send(name, false, file, content, ""));
            return background ? "transfer " + first.id() : follow(session, first, steps);
        }
    }

    @Descriptor("send a form that D-RATS has saved")
    public String form(CommandSession session, @Descriptor(ADDRESS) String to, @Descriptor("its XML") String file) {
        try {
            SavedForm saved = SavedForm.read(read(session, file));
            String sent = onStation(station -> station.gateway().post(saved.form(), to));
            return sent
                    + saved.warning()
                            .map(text -> "\nwarning: " + file + ": " + text)
                            .orElse("");
        } catch (MalformedException e) {
            throw new IllegalArgumentException(file + ": " + e.getMessage(), e);
        }
    }

    @Descriptor("send a plain message as a form")
    public String message(
            @Descriptor(ADDRESS) String to,
            @Descriptor("its subject") String subject,
            @Descriptor("its text") String... words) {
        return onStation(station -> station.gateway().post(Form.email(subject, String.join(" ", words)), to));
    }

    @Descriptor("show the transfers that are going on, and the latest that are over")
    public Table transfers() {
        Table table = new Table("Number", "Way", "Station", "Name", "Bytes", "Done", "State");
        onStation(station -> station.transfers().list())
                .forEach(each -> table.add(
                        each.id(),
                        each.outgoing() ? "to" : "from",
                        each.station(),
                        each.name(),
                        each.total(),
                        each.percent() + "%",
                        each.outcome()));
        return table;
    }

    @Descriptor("stop a transfer")
    public String cancel(@Descriptor("as drats:transfers shows it") String number) {
        int id = CommandArguments.number("a transfer", number, Integer.MAX_VALUE);
        return onStation(station -> {
            station.transfers().cancel(id);
            return "cancelled";
        });
    }

    private <T> T onStation(Function<Station, T> action) {
        return component.running().call(drats -> action.apply(drats.station()));
    }

    private static Job job(List<String> words, String asker) {
        String name = String.join(" ", words.subList(Math.min(1, words.size()), words.size()));
        String what = words.isEmpty() ? "" : words.get(0).toLowerCase(Locale.ROOT) + (name.isEmpty() ? "" : " NAME");
        return switch (what) {
            case "version" -> new Job(Job.VERSION, Map.of());
            case "files" -> new Job(Job.LIST_FILES, Map.of());
            case "forms" -> new Job(Job.LIST_FORMS, Map.of());
            case "position" -> new Job(Job.POSITION, Map.of("st", "."));
            case "mail" ->
                new Job(
                        Job.CHECK_MAIL,
                        Map.of("host", "@WL2K", "user", asker, "pasw", "", "port", "0", "ssl", "False"));
            case "file NAME" -> new Job(Job.PULL_FILE, Map.of("fn", name));
            case "form NAME" -> new Job(Job.PULL_FORM, Map.of("fn", name));
            default -> throw new IllegalArgumentException("ask for " + QUESTIONS);
        };
    }

    private static String follow(CommandSession session, Progress first, BlockingQueue<Progress> steps)
            throws InterruptedException {
        Progress shown = first;
        while (true) {
            Progress step = steps.poll(STEP_TIME.toSeconds(), TimeUnit.SECONDS);
            if (step == null) {
                return "transfer " + first.id() + " is slow; drats:transfers shows it";
            }
            if (step.id() != first.id()) {
                continue;
            }
            if (step.stage() == Progress.Stage.FAILED) {
                throw new IllegalArgumentException(step.toString());
            }
            if (step.isOver()) {
                return step.toString();
            }
            if (step.percent() - shown.percent() >= PERCENT_A_LINE) {
                session.getConsole().println(step);
                shown = step;
            }
        }
    }

    private static <T> T await(String station, CompletableFuture<T> answer) throws InterruptedException {
        try {
            return answer.get(ANSWER_TIME.toSeconds(), TimeUnit.SECONDS);
        } catch (TimeoutException | ExecutionException e) {
            throw new IllegalArgumentException(station + " did not answer in " + Durations.format(ANSWER_TIME), e);
        } finally {
            answer.completeExceptionally(new TimeoutException());
        }
    }

    private static Bytes read(CommandSession session, String file) {
        Path path =
                Objects.requireNonNullElse(session.currentDir(), Path.of("")).resolve(file);
        if (!Files.isRegularFile(path)) {
            throw new IllegalArgumentException("there is no file " + path);
        }
        try {
            return Folders.read(path, LARGEST_FILE);
        } catch (IOException e) {
            throw new IllegalArgumentException(path + " cannot be read", e);
        }
    }
}
