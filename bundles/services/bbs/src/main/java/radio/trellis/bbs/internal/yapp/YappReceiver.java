package radio.trellis.bbs.internal.yapp;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.service.State;

/** Receives files, and acknowledges each only once it is on disk. */
public final class YappReceiver extends YappTransfer {
    /** Where the files go. A name is whatever the peer sent. Each method throws with a reason that is fit to tell it. */
    public interface Shelf {
        void admit(String name, int size) throws IOException;

        /** Returns what to tell the user. */
        String keep(String name, Bytes content) throws IOException;
    }

    private final Shelf shelf;
    private final ByteArrayOutputStream data = new ByteArrayOutputStream();
    private String name = "";
    private int size;
    private boolean inFile;
    private String kept = "No file came";

    public YappReceiver(Shelf shelf, Consumer<Bytes> out) {
        super(out);
        this.shelf = shelf;
    }

    public static YappReceiver restore(State saved, Shelf shelf, Consumer<Bytes> out) {
        YappReceiver receiver = new YappReceiver(shelf, out);
        receiver.restore(saved);
        receiver.data.writeBytes(saved.getBytes("data").toArray());
        receiver.name = saved.getString("name");
        receiver.size = saved.getInt("size");
        receiver.inFile = saved.getBoolean("inFile");
        receiver.kept = saved.getString("kept");
        return receiver;
    }

    @Override
    public boolean leftDataInFlight() {
        return inFile && !outcome().equals(Optional.of(CANCELLED_BY_PEER));
    }

    @Override
    public int heldBytes() {
        return size;
    }

    @Override
    public State save() {
        return super.save()
                .put("data", Bytes.copyOf(data.toByteArray()))
                .put("name", name)
                .put("size", size)
                .put("inFile", inFile)
                .put("kept", kept);
    }

    @Override
    void heard(YappPacket packet) throws MalformedException {
        if (inFile && packet.kind() == YappPacket.DATA) {
            add(packet.content());
        } else if (inFile && packet.kind() == YappPacket.END_OF_FILE) {
            endFile();
        } else if (!inFile && packet.kind() == YappPacket.INIT) {
            acknowledge(YappPacket.READY);
        } else if (!inFile && packet.kind() == YappPacket.HEADER) {
            beginFile(packet.fields());
        } else if (!inFile && packet.kind() == YappPacket.END) {
            acknowledge(YappPacket.GOT_END);
            end(kept);
        } else {
            throw new MalformedException("a packet is out of turn");
        }
    }

    private void beginFile(List<String> fields) throws MalformedException {
        if (fields.size() < 2 || !fields.get(1).strip().matches("\\d{1,9}")) {
            throw new MalformedException("the header has no size");
        }
        int stated = Integer.parseInt(fields.get(1).strip());
        try {
            shelf.admit(fields.get(0), stated);
        } catch (IOException e) {
            send(YappPacket.withText(YappPacket.NAK, String.valueOf(e.getMessage())));
            end("File refused: " + e.getMessage());
            return;
        }
        name = fields.get(0);
        size = stated;
        inFile = true;
        checksums = fields.size() > 2 && !fields.get(2).isEmpty();
        acknowledge(checksums ? YappPacket.SEND_WITH_CHECKSUMS : YappPacket.SEND_FILE);
    }

    private void add(Bytes content) throws MalformedException {
        Bytes block = content.slice(0, content.length() - (checksums ? 1 : 0));
        if (checksums && YappPacket.checksum(block) != content.at(block.length())) {
            throw new MalformedException("a checksum is wrong");
        }
        if (data.size() + block.length() > size) {
            throw new MalformedException("the file is longer than its header says");
        }
        data.writeBytes(block.toArray());
    }

    private void endFile() throws MalformedException {
        inFile = false;
        if (data.size() < size) {
            throw new MalformedException("the file is shorter than its header says");
        }
        try {
            kept = shelf.keep(name, Bytes.copyOf(data.toByteArray()));
            data.reset();
            acknowledge(YappPacket.GOT_FILE);
        } catch (IOException e) {
            cancel(String.valueOf(e.getMessage()));
        }
    }
}
