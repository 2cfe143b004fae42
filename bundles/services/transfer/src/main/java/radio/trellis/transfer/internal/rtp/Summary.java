package radio.trellis.transfer.internal.rtp;

import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.cosi.ber.Ber;

/** An object's size and SHA-256. */
public record Summary(long size, Bytes hash) {
    private static final int HASH_LENGTH = 32;
    private static final int ACTIVITY_LENGTH = 6;
    private static final int FEWEST_BLOCKS = 4;
    private static final int MOST_CHECKPOINTS = 1024;

    public static Summary decode(Ber value) throws MalformedException {
        Summary summary = new Summary(value.at(0).asInteger(), value.at(1).asOctets());
        if (summary.size < 0 || summary.hash.length() != HASH_LENGTH) {
            throw new MalformedException("a size is negative, or a hash is not SHA-256");
        }
        return summary;
    }

    public Ber encode() {
        return Ber.sequence(Ber.integer(size), Ber.octets(hash));
    }

    /** The identifier of the activity that sends it. */
    public Bytes activity() {
        return hash.slice(0, ACTIVITY_LENGTH);
    }

    /** The bytes from one checkpoint to the next. Each costs a write to the disk, so a large object has them further apart. */
    public long stride() {
        return Rtp.BLOCK * Math.max(FEWEST_BLOCKS, size / Rtp.BLOCK / MOST_CHECKPOINTS + 1);
    }

    /** The last checkpoint in so many bytes. There is none at the object's end. */
    public long checkpointWithin(long bytes) {
        return Math.min(bytes, size - 1) / stride();
    }
}
