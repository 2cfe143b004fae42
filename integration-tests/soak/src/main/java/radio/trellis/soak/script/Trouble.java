package radio.trellis.soak.script;

/** What is being done to the network, for as long as it lasts, and may cut some traffic short. */
public record Trouble(String name) {
    public static final Trouble NO_TNC = new Trouble("a TNC is away");
    public static final Trouble NO_NEIGHBOUR = new Trouble("the neighbour is away");
    public static final Trouble FULL_DISK = new Trouble("the disk is full");

    public static Trouble updateOf(String plugin) {
        return new Trouble(plugin + " is being updated");
    }
}
