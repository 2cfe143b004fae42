package radio.trellis.soak.traffic;

import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import radio.trellis.soak.script.Line;
import radio.trellis.soak.script.Script;
import radio.trellis.soak.script.Traffic;

/** Traffic on one connection that lasts from round to round. */
final class Session implements Traffic {
    private final Function<Script, Line> connect;
    private final BiConsumer<Script, Line> exchange;
    private @Nullable Line line;

    Session(Function<Script, Line> connect, BiConsumer<Script, Line> exchange) {
        this.connect = connect;
        this.exchange = exchange;
    }

    /** Random bytes, to an echo and back. */
    static Session echo(Function<Script, Line> connect) {
        return new Session(connect, (script, line) -> {
            String block = script.noise(100, 1500);
            line.send(block).receive(block);
        });
    }

    @Override
    public void open(Script script) {
        line = connect.apply(script);
    }

    @Override
    public void round(Script script) {
        exchange.accept(script, Objects.requireNonNull(line));
    }
}
