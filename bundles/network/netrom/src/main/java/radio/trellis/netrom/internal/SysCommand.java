package radio.trellis.netrom.internal;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.port.Port;
import radio.trellis.api.prompt.PromptCommand;
import radio.trellis.api.prompt.PromptSession;

/** The prompt's {@code SYS NETROM}, with DigiPlex's forms of its subcommands. */
@Component
public final class SysCommand implements PromptCommand {
    private static final List<String> USAGE = List.of(
            "SYS NETROM takes:",
            "BROADCAST",
            "SET key value",
            "COMPRESS ON|OFF",
            "NODE ADD port call alias LOCK [quality]",
            "NODE ADD port call alias LOCAL [quality]",
            "NODE DEL port call [alias LOCK|LOCAL]",
            "ROUTE ADD call alias port neighbour quality",
            "ROUTE DEL call",
            "BLOCK|UNBLOCK [port] call",
            "FORGET name");
    private static final String LOCKED_QUALITY = "192";

    private final NetromComponent netrom;
    private final NetromCommands commands;

    @Activate
    public SysCommand(@Reference NetromComponent netrom, @Reference NetromCommands commands) {
        this.netrom = netrom;
        this.commands = commands;
    }

    @Override
    public String name() {
        return SYS + "NETROM";
    }

    @Override
    public String help() {
        return "SYS NETROM: broadcasts, settings, neighbours and routes";
    }

    @Override
    public void run(PromptSession session, String arguments) {
        List<String> words = List.of(arguments.split("\\s+", -1));
        List<String> rest = words.subList(1, words.size());
        Optional<String> answer = switch (words.get(0).toUpperCase(Locale.ROOT)) {
            case "BROADCAST" -> Optional.of(commands.broadcast());
            case "SET" ->
                given(rest, 2, () -> commands.locks().set(rest.get(0), String.join(" ", rest.subList(1, rest.size()))));
            case "COMPRESS" -> given(rest, 1, () -> commands.locks().set("compress", rest.get(0)));
            case "FORGET" -> given(rest, 1, () -> commands.forget(rest.get(0)));
            case "BLOCK" -> given(rest, 1, () -> commands.block(rest.toArray(String[]::new)));
            case "UNBLOCK" -> given(rest, 1, () -> commands.unblock(rest.toArray(String[]::new)));
            case "NODE" -> node(rest);
            case "ROUTE" -> route(rest);
            default -> Optional.empty();
        };
        session.reply(answer.map(List::of).orElse(USAGE));
    }

    private Optional<String> node(List<String> words) {
        boolean local = is(words, 4, "LOCAL");
        if (is(words, 0, "DEL")) {
            return given(
                    words,
                    3,
                    () -> local
                            ? commands.locks().stopAdvertising(words.get(2))
                            : commands.unlock(portName(words.get(1)), words.get(2)));
        }
        if (!is(words, 0, "ADD") || !(local || is(words, 4, "LOCK"))) {
            return Optional.empty();
        }
        String quality = words.size() > 5 ? words.get(5) : local ? "255" : LOCKED_QUALITY;
        return Optional.of(
                local
                        ? commands.locks().advertise(words.get(3) + ":" + words.get(2) + " " + quality)
                        : commands.lock(portName(words.get(1)), words.get(2), quality));
    }

    private Optional<String> route(List<String> words) {
        if (is(words, 0, "ADD")) {
            return given(
                    words,
                    6,
                    () -> commands.route(
                            words.get(2) + ":" + words.get(1), portName(words.get(3)), words.get(4), words.get(5)));
        }
        return is(words, 0, "DEL") ? given(words, 2, () -> commands.unroute(words.get(1))) : Optional.empty();
    }

    private String portName(String nameOrNumber) {
        return netrom.call(
                network -> network.ports().find(nameOrNumber).map(Port::name).orElse(nameOrNumber));
    }

    private static boolean is(List<String> words, int index, String keyword) {
        return words.size() > index && words.get(index).equalsIgnoreCase(keyword);
    }

    private static Optional<String> given(List<String> words, int needed, Supplier<String> action) {
        return words.size() >= needed ? Optional.of(action.get()) : Optional.empty();
    }
}
