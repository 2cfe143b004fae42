package radio.trellis.drats.internal.transfer;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Zlib;
import radio.trellis.api.service.State;
import radio.trellis.drats.internal.wire.Ddt2Frame;
import radio.trellis.drats.internal.wire.Types;

/** A file or form on its way in. Its last block is acknowledged only once the whole of it is stored. */
final class Receiving extends Session {
    private static final int SIZE_LENGTH = 4;

    private String name = "";
    private String part = "";
    private long size;
    private long held;
    private long resumedAt;
    private boolean answerDue;
    private String stored = "";

    Receiving(Transfers owner, Heading heading) {
        super(owner, heading);
    }

    void answer(int partnersNumber) {
        theirNumber = partnersNumber;
        sendControl(Types.OPENED, Bytes.of(theirNumber, heading.number()));
        awaitPartner();
    }

    /** The part that it is writing, or empty text. */
    String part() {
        return isStored() ? "" : part;
    }

    boolean isStored() {
        return !stored.isEmpty();
    }

    @Override
    Progress progress() {
        Progress.Stage stage = isStored() ? Progress.Stage.COMPLETE : Progress.Stage.RUNNING;
        String detail = stored + (isStored() && resumedAt > 0 ? ", resumed at byte " + resumedAt : "");
        return new Progress(heading.id(), false, heading.station(), name, held, size, stage, detail, "");
    }

    @Override
    void received(Ddt2Frame frame) {
        if (!answerDue && out.question().isEmpty()) {
            awaitPartner();
        }
        super.received(frame);
        // Only after the partner's own question, or the two would cross on a simplex channel.
        if (answerDue && frame.type() == Types.ASK_ACK) {
            sendAnswer();
        }
    }

    @Override
    void take(Bytes block) {
        try {
            if (part.isEmpty()) {
                offered(block);
            } else if (!isStored()) {
                append(block);
            }
        } catch (IOException | MalformedException e) {
            String reason = String.valueOf(e.getMessage());
            // D-RATS has no way to decline, so its operator is told in chat. The node's paths are not their business.
            owner.tell(
                    heading.station(),
                    "Not taken: " + name + ": " + (e instanceof IOException ? "it cannot be stored now" : reason));
            fail(reason);
        }
    }

    @Override
    void expired() {
        if (answerDue) {
            sendAnswer();
        } else {
            super.expired();
        }
    }

    @Override
    void drained() {
        awaitPartner();
    }

    @Override
    void ended() {
        fail("the other station ended it");
    }

    @Override
    State save() {
        return super.save()
                .put("name", name)
                .put("part", part)
                .put("size", size)
                .put("held", held)
                .put("resumed", resumedAt)
                .put("due", answerDue)
                .put("stored", stored);
    }

    @Override
    void restore(State saved) {
        super.restore(saved);
        name = saved.getString("name");
        part = saved.getString("part");
        size = saved.getLong("size");
        held = saved.getLong("held");
        resumedAt = saved.getLong("resumed");
        answerDue = saved.getBoolean("due");
        stored = saved.getString("stored");
    }

    private void offered(Bytes offer) throws IOException, MalformedException {
        if (offer.length() < SIZE_LENGTH) {
            throw new MalformedException("the offer has no size");
        }
        size = Integer.toUnsignedLong(
                offer.toBuffer().order(ByteOrder.LITTLE_ENDIAN).getInt());
        name = Folders.safeName(new String(offer.slice(SIZE_LENGTH).toArray(), StandardCharsets.UTF_8));
        // Data that does not compress grows a little.
        int limit = owner.settings().maxFile();
        if (size == 0 || size > limit + limit / 100 + 64) {
            throw new MalformedException("its size is not from 1 to " + limit + " bytes");
        }
        if (heading.form() && !owner.forms().isOpen()) {
            throw new MalformedException("this station has no mail store");
        }
        String key = Folders.partName(heading.station(), name, size);
        owner.abandonWriterOf(key);
        part = key;
        // Forms share names, so what is held of one may belong to another.
        held = owner.folders().begin(part, size, !heading.form(), owner.partsInUse());
        resumedAt = held;
        answerDue = true;
        awaitAnswer(0, 0);
    }

    private void sendAnswer() {
        answerDue = false;
        out.queueBlock(Bytes.latin1(held == 0 ? "OK" : "RESUME:" + held));
        burst();
    }

    private void append(Bytes block) throws IOException, MalformedException {
        // Data shows that the answer to the offer has arrived.
        out.queueRest(Bytes.EMPTY);
        awaitPartner();
        if (held + block.length() > size) {
            owner.folders().take(part);
            throw new MalformedException("it is longer than was offered");
        }
        owner.folders().append(part, block);
        held += block.length();
        if (held == size) {
            Bytes content =
                    Zlib.inflate(owner.folders().take(part), owner.settings().maxFile());
            stored = heading.form()
                    ? owner.forms().store(heading.station(), content)
                    : "saved as " + owner.folders().keep(name, content);
            owner.changed(this);
        }
    }
}
