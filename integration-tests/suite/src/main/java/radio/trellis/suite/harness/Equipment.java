package radio.trellis.suite.harness;

/** Something on a {@link TestBed}, which closes it whatever happens. */
public interface Equipment extends AutoCloseable {
    /** What to show when a test fails: a log, or the frames that passed. */
    default String report() {
        return "";
    }

    @Override
    void close();
}
