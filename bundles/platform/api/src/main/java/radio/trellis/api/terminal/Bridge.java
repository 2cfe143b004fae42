package radio.trellis.api.terminal;

import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.connection.Splice;

/**
 * Two connections joined like a {@code Splice}, with a {@link Translator} between them. It holds no data, so after an
 * upgrade it is enough to restore the translator and join the two again.
 */
public final class Bridge {
    private final Connection air;
    private final Connection host;
    private final Translator translator;

    public Bridge(Connection air, Connection host, Translator translator) {
        this.air = air;
        this.host = host;
        this.translator = translator;
    }

    /** Sends a stream of any length; nothing if it is empty. */
    public static void send(Connection to, Bytes stream) {
        inMessages(stream, to::send);
    }

    /** Becomes the handler of both connections. What to do with the other when one closes is up to the caller. */
    public void join(Consumer<CloseReason> airClosed, Consumer<CloseReason> hostClosed) {
        carry(air, host, translator::toHost, airClosed);
        carry(host, air, bytes -> translator.toAir(bytes, answer -> send(host, answer)), hostClosed);
    }

    private void carry(Connection from, Connection to, UnaryOperator<Bytes> translate, Consumer<CloseReason> onClosed) {
        Splice splice = new Splice(from, to, onClosed);
        from.resume();
        splice.install();
        from.handleWith(new ConnectionHandler() {
            @Override
            public void received(Message message) {
                if (message.isStream()) {
                    inMessages(translate.apply(message.bytes()), splice::received);
                } else if (translator.dialect() == Dialect.RAW) {
                    splice.received(message);
                }
            }

            @Override
            public void writable() {
                splice.writable();
            }

            @Override
            public void closed(CloseReason reason) {
                splice.closed(reason);
            }
        });
    }

    private static void inMessages(Bytes stream, Consumer<Message> each) {
        for (int from = 0; from < stream.length(); from += Message.MAX_LENGTH) {
            each.accept(Message.stream(stream.slice(from, Math.min(stream.length(), from + Message.MAX_LENGTH))));
        }
    }
}
