package radio.trellis.transfer.internal.serve;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ref.SoftReference;
import java.nio.file.NoSuchFileException;
import java.util.Optional;
import java.util.function.Consumer;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.text.AirText;
import radio.trellis.cosi.ber.Ber;
import radio.trellis.cosi.ros.OperationException;
import radio.trellis.cosi.stack.Association;
import radio.trellis.cosi.stack.AssociationUser;
import radio.trellis.transfer.internal.rtp.Content;
import radio.trellis.transfer.internal.rtp.Rtp;
import radio.trellis.transfer.internal.rtp.Summary;

/** Performs RTP's operations for one association. */
public class Responder implements AssociationUser {
    private record Opened(String name, Content content) {}

    private final Scope scope;
    private final Holdings holdings;
    private final Association association;
    private final Optional<Callsign> station;
    private final Consumer<String> talk;
    private final Uploads uploads;

    /** It may be a whole message, and the heap has no room for one on every association. */
    private SoftReference<Opened> lastOpened = new SoftReference<>(null);

    public Responder(Scope scope, Holdings holdings, Association association, Consumer<String> talk) {
        this.scope = scope;
        this.holdings = holdings;
        this.association = association;
        this.station = association.station();
        this.talk = talk;
        this.uploads = new Uploads(scope, holdings, station);
        association.inherited().ifPresent(uploads::restore);
    }

    @Override
    public final State save() {
        return uploads.save();
    }

    @Override
    public final Ber perform(int operation, Ber argument) throws OperationException, MalformedException {
        try {
            return switch (operation) {
                case Rtp.LIST -> list(argument.at(0).asText(), argument.at(1).asText());
                case Rtp.STATUS -> status(argument.asText());
                case Rtp.GET ->
                    get(
                            argument.at(0).asText(),
                            argument.at(1).asInteger(),
                            argument.at(2).asInteger());
                case Rtp.PUT -> uploads.put(argument.at(0).asText(), Summary.decode(argument.at(1)));
                case Rtp.WRITE -> uploads.write(argument.asOctets());
                case Rtp.DELETE -> delete(argument.asText());
                case Rtp.TALK -> talk(argument.asText());
                default -> throw OperationException.unknownOperation();
            };
        } catch (IOException | UncheckedIOException e) {
            throw new OperationException(Rtp.TRY_LATER, diskFailed(e));
        }
    }

    @Override
    public final void activityBegun(Bytes identifier, int checkpoint) {
        uploads.begin(identifier, checkpoint);
    }

    @Override
    public final void checkpointReached(int checkpoint) {
        try {
            uploads.secure(checkpoint);
        } catch (IOException e) {
            association.abort(diskFailed(e));
        } catch (MalformedException e) {
            scope.badInput(association.address() + ": " + e.getMessage());
            association.abort(String.valueOf(e.getMessage()));
        }
    }

    @Override
    public final void activityOver(boolean complete) {
        uploads.forget();
    }

    private String diskFailed(Exception e) {
        scope.reportTrouble("the disk failed: " + e);
        return "the disk is full or failing";
    }

    private Ber list(String folder, String after) throws OperationException, IOException {
        return Ber.of(
                Ber.SEQUENCE,
                holdings.shelf(folder, station).list(after).stream()
                        .map(item ->
                                Ber.sequence(Ber.text(item.name()), Ber.integer(item.size()), Ber.text(item.title())))
                        .toList());
    }

    private Ber status(String name) throws OperationException, IOException {
        lastOpened.clear();
        return open(name).summarise().encode();
    }

    private Content open(String name) throws OperationException, IOException {
        Opened opened = lastOpened.get();
        if (opened == null || !opened.name().equals(name)) {
            opened = new Opened(name, holdings.shelf(name, station).open(name));
            lastOpened = new SoftReference<>(opened);
        }
        return opened.content();
    }

    private Ber get(String name, long offset, long length) throws OperationException, IOException, MalformedException {
        if (offset < 0 || offset > Long.MAX_VALUE / 2 || length < 1 || length > Rtp.MAX_BLOCK) {
            throw new MalformedException("a block's offset or length is out of range");
        }
        Bytes block;
        try {
            block = open(name).read(offset, (int) length);
        } catch (NoSuchFileException e) {
            throw new OperationException(Rtp.NOT_FOUND, "the file has been deleted");
        }
        scope.counter("bytes sent").add(block.length());
        return Ber.octets(block);
    }

    private Ber delete(String name) throws OperationException, IOException {
        lastOpened.clear();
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
