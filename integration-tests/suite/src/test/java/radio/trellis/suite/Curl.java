package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import radio.trellis.suite.harness.Peers;
import radio.trellis.suite.harness.Unchecked;
import radio.trellis.suite.harness.Wait;

/** curl, aimed at one node's web page. An answer is its body, a space and its status. */
record Curl(String site, List<String> options) {
    Curl with(String... more) {
        return new Curl(site, Stream.concat(options.stream(), Stream.of(more)).toList());
    }

    String get(String path) {
        List<String> command = new ArrayList<>(List.of(Peers.debian("curl"), "-qsS", "--noproxy", "*", "-m", "100"));
        command.addAll(options);
        command.addAll(List.of("-w", " %{http_code}", site + path));
        return Unchecked.get(() -> {
            Process curl = new ProcessBuilder(command).redirectErrorStream(true).start();
            try (InputStream output = curl.getInputStream()) {
                return new String(output.readAllBytes(), StandardCharsets.UTF_8);
            }
        });
    }

    /** Each field is {@code name=value}. */
    String post(String path, String... fields) {
        return with("-X", "POST")
                .with(Stream.of(fields)
                        .flatMap(field -> Stream.of("--data-urlencode", field))
                        .toArray(String[]::new))
                .get(path);
    }

    String await(String path, String text) {
        return Wait.until(path + " to have " + text, () -> get(path), answer -> answer.contains(text));
    }

    Curl loggedIn(String call, String password) {
        return with(
                "-H",
                "Authorization: Bearer " + field("token", post("/api/login", "call=" + call, "password=" + password)));
    }

    static String field(String name, String json) {
        Matcher found = Pattern.compile("\"" + name + "\":\"([^\"]*)\"").matcher(json);
        assertTrue(found.find(), json);
        return found.group(1);
    }
}
