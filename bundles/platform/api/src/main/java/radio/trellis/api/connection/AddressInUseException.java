package radio.trellis.api.connection;

/** Two listeners of one node want the same address. */
public final class AddressInUseException extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    public AddressInUseException(Address address, String holder) {
        super(address + " is already taken by " + holder);
    }
}
