package radio.trellis.suite.upgrade;

import java.time.Duration;
import java.util.List;
import java.util.Set;

/** A second Maven, run by a test. */
final class Maven {
    static final Duration PATIENCE = Duration.ofMinutes(5);

    private Maven() {}

    static ProcessBuilder command(String... arguments) {
        ProcessBuilder builder = new ProcessBuilder("mvn", "--batch-mode", "--no-transfer-progress");
        builder.command().addAll(List.of(arguments));
        builder.environment().merge("MAVEN_OPTS", "-XX:TieredStopAtLevel=1", (theirs, ours) -> theirs + " " + ours);
        // The outer Maven leaves these behind, and they would lead this one to the checkout.
        builder.environment()
                .keySet()
                .removeAll(Set.of("MAVEN_BASEDIR", "MAVEN_PROJECTBASEDIR", "MAVEN_CMD_LINE_ARGS"));
        return builder;
    }
}
