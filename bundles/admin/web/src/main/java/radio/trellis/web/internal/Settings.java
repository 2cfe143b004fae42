package radio.trellis.web.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.service.Home;

/** The {@code [web]} section. */
record Settings(
        Endpoint listen, List<String> hosts, Optional<Path> certificate, String sysop, String location, Home home) {}
