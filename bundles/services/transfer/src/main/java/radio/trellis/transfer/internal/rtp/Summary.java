package radio.trellis.transfer.internal.rtp;

import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.cosi.ber.Ber;

/** An object's size and SHA-256. */
public record Summary(long size, Bytes hash) {
    private static final int HASH_LENGTH = 32;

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
}
