package radio.trellis.netrom.internal;

import java.io.IOException;

/** Where routes wait out a restart. Both methods may block. */
public interface RouteStore {
    /** Empty text if nothing was saved. */
    String load() throws IOException;

    void save(String routes) throws IOException;
}
