package radio.trellis.api.terminal;

import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;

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
        for (int from = 0; from < stream.length(); from += Message.MAX_LENGTH) {
            to.send(Message.stream(stream.slice(from, Math.min(stream.length(), from + Message.MAX_LENGTH))));
        }
    }

    /** Becomes the handler of both connections. What to do with the other when one closes is up to the caller. */
    public void join(Consumer<CloseReason> airClosed, Consumer<CloseReason> hostClosed) {
        new Side(air, host, translator::toHost, airClosed).install();
        new Side(host, air, bytes -> translator.toAir(bytes, answer -> send(host, answer)), hostClosed).install();
    }

    private final class Side implements ConnectionHandler {
        private final Connection from;
        private final Connection to;
        private final UnaryOperator<Bytes> translate;
        private final Consumer<CloseReason> onClosed;

        Side(Connection from, Connection to, UnaryOperator<Bytes> translate, Consumer<CloseReason> onClosed) {
            this.from = from;
            this.to = to;
            this.translate = translate;
            this.onClosed = onClosed;
        }

        void install() {
            from.handleWith(this);
            from.resume();
            passBackPressure();
        }

        @Override
        public void received(Message message) {
            if (message.isStream()) {
                send(to, translate.apply(message.bytes()));
            } else if (translator.dialect() == Dialect.RAW) {
                to.send(message);
            }
            passBackPressure();
        }

        @Override
        public void writable() {
            to.resume();
        }

        @Override
        public void closed(CloseReason reason) {
            to.resume();
            onClosed.accept(reason);
        }

        private void passBackPressure() {
            if (!to.isWritable()) {
                from.pause();
            }
        }
    }
}
