package radio.trellis.transfer.internal.serve;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.text.AirText;
import radio.trellis.cosi.ber.Ber;
import radio.trellis.cosi.ros.OperationException;
import radio.trellis.cosi.ros.Performer;
import radio.trellis.transfer.internal.rtp.Content;
import radio.trellis.transfer.internal.rtp.Partial;
import radio.trellis.transfer.internal.rtp.Rtp;
import radio.trellis.transfer.internal.rtp.Summary;

/** Performs RTP's operations for one association. */
public final class Responder implements Performer {
    private static final Logger LOG = LoggerFactory.getLogger(Responder.class);

    private record Upload(String name, Summary summary, Partial partial) {}

    private final Scope scope;
    private final Holdings holdings;
    private final Optional<Callsign> station;
    private final Consumer<String> talk;
    private @Nullable Upload upload;
    private Map<String, Content> lastOpened = Map.of();

    public Responder(Scope scope, Holdings holdings, Optional<Callsign> station, Consumer<String> talk) {
        this.scope = scope;
        this.holdings = holdings;
        this.station = station;
        this.talk = talk;
    }

    public State save() {
        return upload == null
                ? State.part()
                : State.part()
                        .put("name", upload.name())
                        .put("size", upload.summary().size())
                        .put("hash", upload.summary().hash());
    }

    public void restore(State saved) {
        try {
            if (saved.has("name")) {
                begin(saved.getString("name"), new Summary(saved.getLong("size"), saved.getBytes("hash")));
            }
        } catch (IOException e) {
            LOG.warn("Cannot take over an upload: {}", e.toString());
        }
    }

    @Override
    public Ber perform(int operation, Ber argument) throws OperationException, MalformedException {
        try {
            return switch (operation) {
                case Rtp.LIST -> list(argument.at(0).asText(), argument.at(1).asText());
                case Rtp.STATUS -> open(argument.asText(), true).summarise().encode();
                case Rtp.GET ->
                    get(
                            argument.at(0).asText(),
                            argument.at(1).asInteger(),
                            argument.at(2).asInteger());
                case Rtp.PUT -> put(argument.at(0).asText(), Summary.decode(argument.at(1)));
                case Rtp.WRITE ->
                    write(argument.at(0).asInteger(), argument.at(1).asOctets());
                case Rtp.DELETE -> delete(argument.asText());
                case Rtp.TALK -> talk(argument.asText());
                default -> throw OperationException.unknownOperation();
            };
        } catch (IOException | UncheckedIOException e) {
            scope.reportTrouble("the disk failed: " + e);
            throw new OperationException(Rtp.TRY_LATER, "the disk is full or failing");
        }
    }

    private Ber list(String folder, String after) throws OperationException, IOException {
        return Ber.of(
                Ber.SEQUENCE,
                holdings.shelf(folder, station).list(after).stream()
                        .map(item ->
                                Ber.sequence(Ber.text(item.name()), Ber.integer(item.size()), Ber.text(item.title())))
                        .toList());
    }

    private Content open(String name, boolean afresh) throws OperationException, IOException {
        Content content = afresh ? null : lastOpened.get(name);
        if (content == null) {
            content = holdings.shelf(name, station).open(name);
            lastOpened = Map.of(name, content);
        }
        return content;
    }

    private Ber get(String name, long offset, long length) throws OperationException, IOException, MalformedException {
        if (offset < 0 || offset > Long.MAX_VALUE / 2 || length < 1 || length > Rtp.MAX_BLOCK) {
            throw new MalformedException("a block's offset or length is out of range");
        }
        Bytes block = open(name, false).read(offset, (int) length);
        scope.counter("bytes sent").add(block.length());
        return Ber.octets(block);
    }

    private Ber put(String name, Summary summary) throws OperationException, IOException {
        upload = null;
        if (!holdings.shelf(name, station).wants(name, summary)) {
            return Ber.integer(summary.size());
        }
        Upload begun = begin(name, summary);
        begun.partial().makeRoom(holdings.access().maxAreaSize());
        return checkpoint(begun, begun.partial().held());
    }

    private Upload begin(String name, Summary summary) throws IOException {
        Upload begun = new Upload(
                name,
                summary,
                new Partial(holdings.arriving(), station.map(Callsign::toString).orElse("") + " " + name, summary));
        upload = begun;
        return begun;
    }

    private Ber write(long offset, Bytes block) throws OperationException, IOException, MalformedException {
        Upload current = upload;
        if (current == null) {
            throw new OperationException(Rtp.TRY_LATER, "no put is under way");
        }
        current.partial().write(offset, block);
        scope.counter("bytes received").add(block.length());
        return checkpoint(current, offset + block.length());
    }

    /** The whole size is answered only once the object is checked and stored. */
    private Ber checkpoint(Upload current, long held) throws OperationException, IOException {
        if (held >= current.summary().size()) {
            upload = null;
            holdings.shelf(current.name(), station)
                    .store(current.name(), current.summary(), current.partial().checked());
            current.partial().discard();
            scope.counter("objects received").increment();
            scope.clearTrouble();
            LOG.info(
                    "Received {} from {}",
                    AirText.display(current.name()),
                    station.map(Callsign::toString).orElse("a caller"));
        }
        return Ber.integer(held);
    }

    private Ber delete(String name) throws OperationException, IOException {
        lastOpened = Map.of();
        holdings.shelf(name, station).delete(name);
        return Ber.NULL;
    }

    private Ber talk(String line) throws MalformedException {
        if (line.length() > Rtp.MAX_TALK) {
            throw new MalformedException("a line of talk is over " + Rtp.MAX_TALK + " characters");
        }
        talk.accept(AirText.display(line));
        return Ber.NULL;
    }
}
