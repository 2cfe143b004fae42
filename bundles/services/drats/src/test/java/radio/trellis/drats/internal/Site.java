package radio.trellis.drats.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.mail.Folder;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.service.Running;
import radio.trellis.aprs.internal.packet.PositionService;
import radio.trellis.drats.internal.osgi.RatflectorConfig;
import radio.trellis.drats.internal.osgi.SectionReader;
import radio.trellis.drats.internal.osgi.StationConfig;
import radio.trellis.drats.internal.transfer.Progress;
import radio.trellis.mail.internal.PostOffice;
import radio.trellis.mail.internal.route.Directory;
import radio.trellis.mail.internal.route.RouteRule;
import radio.trellis.testkit.Configs;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;

/** A simulated node with the D-RATS service. */
final class Site {
    final Simulation world;
    final SimulatedNode node;
    final Path folder;
    private Optional<StationConfig> station = Optional.empty();
    private Optional<RatflectorConfig> ratflector = Optional.empty();
    private Optional<Mail> mail = Optional.empty();
    private @Nullable Running<Drats> running;

    Site(Simulation world, String call, Path folders) {
        this.world = world;
        this.node = world.node(call);
        this.folder = folders.resolve(call);
    }

    static String[] list(String... items) {
        return items;
    }

    static Bytes noise(int length) {
        byte[] bytes = new byte[length];
        new Random(length).nextBytes(bytes);
        return Bytes.copyOf(bytes);
    }

    Site drats(Map<String, ?> keys) {
        station = Optional.of(Configs.of(StationConfig.class, keys));
        return this;
    }

    Site ratflector(Map<String, ?> keys) {
        ratflector = Optional.of(Configs.of(RatflectorConfig.class, keys));
        return this;
    }

    Site on(RadioChannel channel) {
        node.port("vhf", channel);
        return this;
    }

    Site withMail(RouteRule... routes) {
        Running<PostOffice> office = node.startApplication(
                "mail",
                scope -> new PostOffice(
                        scope,
                        radio.trellis.mail.internal.Settings.defaults(
                                node.call().withSsid(8)),
                        Directory.of(routes)));
        mail = Optional.of(office.call(started -> started));
        return this;
    }

    /** Starts the service, or upgrades it. */
    Site start() {
        if (running != null) {
            running.close();
        }
        Settings settings = new SectionReader(node.call(), folder, "1.0").read(station, ratflector);
        Neighbours neighbours = new Neighbours(
                mail, () -> Optional.of(new PositionService()), (call, password) -> password.equals("secret"));
        running = node.startApplication("drats", scope -> new Drats(scope, settings, neighbours));
        world.settle();
        return this;
    }

    Mail mail() {
        return mail.orElseThrow();
    }

    <T> T call(Function<Drats, T> question) {
        return Objects.requireNonNull(running).call(question);
    }

    <T> T station(Function<Station, T> question) {
        return call(drats -> question.apply(drats.station()));
    }

    void say(String to, String text) {
        Objects.requireNonNull(running).run(drats -> drats.station().chat().say(to, text));
    }

    List<String> chat() {
        return station(own -> own.chat().lines()).stream()
                .map(line -> line.from() + ": " + line.text())
                .toList();
    }

    String ping(String other) {
        return await(station(own -> own.chat().ping(other)));
    }

    <T> T await(CompletableFuture<T> answer) {
        world.runUntil(Duration.ofSeconds(30), answer::isDone);
        return answer.join();
    }

    long send(String to, String name, Bytes content) {
        return station(own -> own.transfers().send(to, false, name, content, ""))
                .id();
    }

    Progress progress(long id) {
        return station(own -> own.transfers().list()).stream()
                .filter(each -> each.id() == id)
                .findFirst()
                .orElseThrow();
    }

    Progress finish(long id) {
        world.runUntil(() -> progress(id).isOver());
        return progress(id);
    }

    Bytes received(String name) {
        try {
            return Bytes.copyOf(Files.readAllBytes(folder.resolve("received").resolve(name)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    List<String> receivedNames() {
        String[] names = folder.resolve("received").toFile().list();
        return names == null ? List.of() : Stream.of(names).sorted().toList();
    }

    Letter awaitLetter(String owner) {
        Folder inbox = Folder.inbox(MailAddress.parse(owner));
        world.runUntil(() -> mail().count(inbox) > 0);
        return mail().read(mail().list(inbox, 1).get(0).number()).orElseThrow();
    }

    long counter(String name) {
        return node.counter("drats", name);
    }
}
