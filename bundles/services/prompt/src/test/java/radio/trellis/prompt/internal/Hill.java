package radio.trellis.prompt.internal;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Registration;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.Circuit;
import radio.trellis.api.prompt.PromptCommand;
import radio.trellis.api.prompt.PromptSession;
import radio.trellis.api.service.Home;
import radio.trellis.api.service.Identity;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

/** The node HILL:N0NOD with its prompt, and networks that the test plays. */
final class Hill {
    static final String NAME = "HILL:N0NOD} ";
    static final String PHRASE = "The quick brown fox jumps over 13 lazy dogs";

    final Simulation world = new Simulation(1);
    final SimulatedNode node = world.node("N0NOD");
    final RadioChannel vhf = world.channel(1200);
    final RadioChannel uhf = world.channel(9600);
    final AddedCommands added = new AddedCommands();
    final Home home;

    /** The calls that the prompt has made on the networks that the test plays. */
    final Queue<Circuit> dialled = new ArrayDeque<>();

    private Settings settings = Settings.defaults();
    private Running<Prompt> running;

    Hill(Path folder) {
        home = new Home(folder);
        node.port("vhf", vhf);
        node.port("uhf", uhf);
        node.scope().switchboard().provide("ax25", dialled::add);
        running = start();
    }

    /** Replaces the prompt with a successor. */
    void upgrade() {
        running.close();
        running = start();
    }

    void configure(Settings changed) {
        settings = changed;
        upgrade();
    }

    /** Settings that differ from the defaults in the ways given. */
    static Settings settings(boolean avoid15, boolean codes, List<String> hosts, List<String> levels) {
        Settings usual = Settings.defaults();
        return new Settings(
                usual.welcome(),
                usual.ready(),
                usual.bye(),
                usual.idle(),
                usual.maxErrors(),
                usual.level(),
                Settings.parseLevels(levels),
                true,
                avoid15,
                usual.networks(),
                Settings.parseHosts(hosts),
                codes);
    }

    /** A station that has connected on vhf and been greeted. */
    Terminal caller(String call) {
        Terminal terminal = arrive("ax25:vhf/N0NOD", "ax25:vhf/" + call);
        terminal.expect("commands.\r");
        return terminal;
    }

    Terminal arrive(String local, String peer) {
        return attach(node.scope()
                .switchboard()
                .offer(Address.parse(local), Address.parse(peer))
                .orElseThrow());
    }

    /** Types a line and returns all that comes back at once. */
    String ask(Terminal terminal, String line) {
        terminal.send(line + "\r");
        world.settle();
        return terminal.drain().toLatin1();
    }

    Circuit nextCall() {
        world.runUntil(() -> !dialled.isEmpty());
        return dialled.remove();
    }

    Terminal answer(Circuit call) {
        call.established(call.local(), call.peer());
        return attach(call);
    }

    void hear(RadioChannel channel, String tnc2) {
        channel.station().sendUi(tnc2);
        world.runFor(Duration.ofSeconds(5));
    }

    void write(String name, byte[] content) throws IOException {
        Files.write(Files.createDirectories(home.text()).resolve(name), content);
    }

    Registration add(String name, BiConsumer<PromptSession, String> action) {
        return added.add(new Example(name, action), node.asPlugin("example"));
    }

    /** Adds a command whose thread never gets to it, which is as near as a simulation comes to one that hangs. */
    void addStuck(String name) {
        added.add(new Example(name, (session, unused) -> session.reply("ran")), new Node() {
            @Override
            public <S extends Service> Running<S> startApplication(String service, Function<Scope, S> factory) {
                Running<S> stopped = node.startApplication(service, factory);
                stopped.finish();
                return stopped;
            }

            @Override
            public <S extends Service> Running<S> startEngine(String service, Function<Scope, S> factory) {
                return startApplication(service, factory);
            }
        });
    }

    private Terminal attach(Circuit circuit) {
        return Terminal.on(world, circuit);
    }

    private Running<Prompt> start() {
        Identity identity = new Identity() {
            @Override
            public Callsign call() {
                return node.call();
            }

            @Override
            public Optional<String> alias() {
                return Optional.of("HILL");
            }

            @Override
            public Optional<String> sysopPassword() {
                return Optional.of(PHRASE);
            }
        };
        Surroundings surroundings = new Surroundings(
                identity,
                node.supervisor(),
                home,
                "1.2.3",
                added,
                call -> call.base().equals("N0SYS") ? OptionalInt.of(255) : OptionalInt.empty());
        return node.startApplication("prompt", scope -> new Prompt(scope, settings, surroundings));
    }

    private record Example(String name, BiConsumer<PromptSession, String> action) implements PromptCommand {
        @Override
        public int shortest() {
            return 2;
        }

        @Override
        public String help() {
            return name + ": an example";
        }

        @Override
        public void run(PromptSession session, String arguments) {
            action.accept(session, arguments);
        }
    }

    static String letters(String challenge) {
        assertTrue(challenge.matches(".*} System Key \\[( \\d+){5} ]\r"), challenge);
        return Pattern.compile(" (\\d+)")
                .matcher(challenge)
                .results()
                .map(position -> String.valueOf(PHRASE.charAt(Integer.parseInt(position.group(1)) - 1)))
                .collect(Collectors.joining());
    }

    List<String> troubles() {
        return node.supervisor().services().stream()
                .flatMap(service -> service.trouble().stream())
                .toList();
    }
}
