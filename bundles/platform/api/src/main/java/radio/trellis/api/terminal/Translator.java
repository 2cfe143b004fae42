package radio.trellis.api.terminal;

import java.io.ByteArrayOutputStream;
import java.util.function.Consumer;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.service.State;

/** Translates both directions of one stream between the air's text and a host's {@link Dialect}. */
public final class Translator {
    private final Dialect dialect;
    private final TelnetDecoder telnet = new TelnetDecoder();
    private boolean airAfterCr;
    private boolean hostAfterCr;

    public Translator(Dialect dialect) {
        this.dialect = dialect;
    }

    public static Translator restore(State saved) {
        Translator translator = new Translator(Dialect.valueOf(saved.getString("dialect")));
        translator.telnet.restore(saved.getPart("telnet"));
        translator.airAfterCr = saved.getBoolean("airAfterCr");
        translator.hostAfterCr = saved.getBoolean("hostAfterCr");
        return translator;
    }

    public Dialect dialect() {
        return dialect;
    }

    /** Drops the next byte from the air if it is an LF, even when raw: it ends a line that was read elsewhere. */
    public void skipLineFeed() {
        airAfterCr = true;
    }

    /** Ends {@link #skipLineFeed} on a raw stream, where an LF that did not come with its line is data. */
    public void stopSkippingLineFeed() {
        airAfterCr &= dialect != Dialect.RAW;
    }

    public Bytes toHost(Bytes fromAir) {
        if (dialect == Dialect.RAW) {
            boolean skip = airAfterCr && fromAir.startsWith(Bytes.of('\n'));
            airAfterCr &= fromAir.isEmpty();
            return fromAir.slice(skip ? 1 : 0);
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (int i = 0; i < fromAir.length(); i++) {
            int next = fromAir.at(i);
            if (next == '\r' || (next == '\n' && !airAfterCr)) {
                if (dialect != Dialect.LF) {
                    out.write('\r');
                }
                out.write('\n');
            } else if (next != '\n') {
                out.write(next);
                if (next == TelnetDecoder.IAC && dialect == Dialect.TELNET) {
                    out.write(next);
                }
            }
            airAfterCr = next == '\r';
        }
        return Bytes.copyOf(out.toByteArray());
    }

    /** Translates what the host sent. {@code answer} is given any telnet negotiation that must go back to it. */
    public Bytes toAir(Bytes fromHost, Consumer<Bytes> answer) {
        if (dialect == Dialect.RAW) {
            return fromHost;
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream answers = new ByteArrayOutputStream(0);
        for (int i = 0; i < fromHost.length(); i++) {
            int next = fromHost.at(i);
            if (dialect != Dialect.TELNET || telnet.isData(next, answers)) {
                if (!hostAfterCr || (next != '\n' && next != 0)) {
                    out.write(next == '\n' ? '\r' : next);
                }
                hostAfterCr = next == '\r';
            }
        }
        if (answers.size() > 0) {
            answer.accept(Bytes.copyOf(answers.toByteArray()));
        }
        return Bytes.copyOf(out.toByteArray());
    }

    /** What to send a telnet client so that it stops, or resumes, showing what its user types. */
    public Bytes hideTyping(boolean hidden) {
        return telnet.offerEcho(hidden);
    }

    public State save() {
        return State.part()
                .put("dialect", dialect.name())
                .put("telnet", telnet.save())
                .put("airAfterCr", airAfterCr)
                .put("hostAfterCr", hostAfterCr);
    }
}
