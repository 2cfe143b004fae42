package radio.trellis.netrom.internal;

import java.io.IOException;

/** Where routes wait out a restart. Both methods may block. */
public interface RouteStore {

    String load() throws IOException;

    void save(String routes) throws IOException;
}
