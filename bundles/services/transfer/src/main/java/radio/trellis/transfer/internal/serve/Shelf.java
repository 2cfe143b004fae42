package radio.trellis.transfer.internal.serve;

import java.io.IOException;
import java.util.List;
import radio.trellis.cosi.ros.OperationException;
import radio.trellis.transfer.internal.rtp.Content;
import radio.trellis.transfer.internal.rtp.Summary;

/** A set of named objects, as one station may use it. */
interface Shelf {
    record Item(String name, long size, String title) {}

    /** Up to {@link Rtp#MAX_LISTED} objects that follow the one named, or the first ones. */
    List<Item> list(String after) throws OperationException, IOException;

    Content open(String name) throws OperationException, IOException;

    /** Throws if the object is not welcome, and returns false if it is here already. */
    boolean wants(String name, Summary summary) throws OperationException, IOException;

    /** When this returns, the object is on disk. */
    void store(String name, Summary summary, Content content) throws OperationException, IOException;

    void delete(String name) throws OperationException, IOException;
}
