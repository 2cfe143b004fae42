package radio.trellis.netrom.internal.wire;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.AddressField;

/**
 * One frame of a routing broadcast. Each stands alone.
 *
 * @param poll a request that the neighbours broadcast now
 * @param damaged how many entries could not be read and were left out
 */
public record NodesBroadcast(boolean poll, String alias, List<Entry> entries, int damaged) {
    private static final int SIGNATURE = 0xFF;
    private static final int POLL = 0xFE;
    private static final int HEADER_LENGTH = 1 + Names.ALIAS_LENGTH;
    private static final int ENTRY_LENGTH = 2 * AddressField.LENGTH + Names.ALIAS_LENGTH + 1;
    private static final int MAX_ENTRIES = 11;

    /** A destination, the sender's best neighbour towards it, and the quality of that route. */
    public record Entry(Callsign call, String alias, Callsign neighbour, int quality) {}

    public NodesBroadcast(String alias, List<Entry> entries) {
        this(false, alias, entries, 0);
    }

    /** How many entries fit an information field of this size. */
    public static int capacity(int paclen) {
        return Math.max(1, Math.min(MAX_ENTRIES, (paclen - HEADER_LENGTH) / ENTRY_LENGTH));
    }

    public static NodesBroadcast decode(Bytes bytes) throws MalformedException {
        if (bytes.length() < HEADER_LENGTH || (bytes.at(0) != SIGNATURE && bytes.at(0) != POLL)) {
            throw new MalformedException("a NODES broadcast without its signature and alias");
        }
        List<Entry> entries = new ArrayList<>();
        int damaged = 0;
        for (int at = HEADER_LENGTH; at + ENTRY_LENGTH <= bytes.length(); at += ENTRY_LENGTH) {
            try {
                entries.add(readEntry(bytes, at));
            } catch (MalformedException e) {
                damaged++;
            }
        }
        return new NodesBroadcast(
                bytes.at(0) == POLL, Names.readAlias(bytes.slice(1, HEADER_LENGTH)), entries, damaged);
    }

    public Bytes encode() {
        ByteBuffer out = ByteBuffer.allocate(HEADER_LENGTH + entries.size() * ENTRY_LENGTH);
        out.put((byte) (poll ? POLL : SIGNATURE))
                .put(Bytes.latin1(Names.padded(alias)).toBuffer());
        for (Entry entry : entries) {
            Names.writeCall(out, entry.call());
            out.put(Bytes.latin1(Names.padded(entry.alias())).toBuffer());
            Names.writeCall(out, entry.neighbour());
            out.put((byte) entry.quality());
        }
        return Bytes.drain(out.flip());
    }

    private static Entry readEntry(Bytes bytes, int at) throws MalformedException {
        int alias = at + AddressField.LENGTH;
        int neighbour = alias + Names.ALIAS_LENGTH;
        return new Entry(
                AddressField.read(bytes, at),
                Names.readAlias(bytes.slice(alias, neighbour)),
                AddressField.read(bytes, neighbour),
                bytes.at(at + ENTRY_LENGTH - 1));
    }
}
