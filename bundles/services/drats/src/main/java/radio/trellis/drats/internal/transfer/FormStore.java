package radio.trellis.drats.internal.transfer;

import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;

/** Where received forms go. */
public interface FormStore {
    boolean isOpen();

    /**
     * Puts a form on disk, and says where for people.
     *
     * @throws MalformedException saying, fit for its sender, why it is not taken
     */
    String store(String station, Bytes xml) throws MalformedException;
}
