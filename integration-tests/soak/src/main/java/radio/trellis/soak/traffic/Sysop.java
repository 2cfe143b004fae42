package radio.trellis.soak.traffic;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.Address;
import radio.trellis.soak.script.Traffic;
import radio.trellis.soak.world.Site;
import radio.trellis.suite.harness.Peers;
import radio.trellis.suite.harness.TestBed;

/** Traffic that begins with a sysop's command or browser. */
final class Sysop {
    private Sysop() {}

    /**
     * Sends a file from one node to the other.
     *
     * @param command what sends it, given its path
     * @param folder where it arrives
     * @param queued whether the node promises that it will arrive, whatever happens meanwhile
     */
    static Traffic file(Site from, String command, Site to, String folder, boolean queued) {
        // By name. A file whose round was cut short may still arrive, and is read from its place when it is sent.
        Map<String, String> underWay = new LinkedHashMap<>();
        return script -> {
            String name = script.word(12) + ".bin";
            String content = script.noise(500, 4000);
            from.shell(command + " " + from.write("outbox/" + name, content));
            underWay.put(name, content);
            List<String> due = queued ? List.copyOf(underWay.keySet()) : List.of(name);
            script.poll(
                    due + " to arrive",
                    () -> due.stream().noneMatch(file -> to.read(folder + file).isEmpty()));
            script.then(() -> underWay.entrySet().removeIf(file -> {
                String arrived = to.read(folder + file.getKey());
                if (!arrived.isEmpty()) {
                    script.same(file.getKey(), file.getValue(), arrived);
                    to.delete(folder + file.getKey());
                    from.delete("outbox/" + file.getKey());
                }
                return !arrived.isEmpty();
            }));
        };
    }

    static Traffic echo(Site node) {
        return script -> {
            String word = "x" + script.word(200);
            script.same("an echo", word, node.shell("echo " + word).strip());
        };
    }

    /** A command whose answer, or the part that matches, never changes. */
    static Traffic query(Site node, String command, String part) {
        AtomicReference<@Nullable String> first = new AtomicReference<>();
        Pattern pattern = Pattern.compile(part);
        return script -> {
            String answer = pattern.matcher(node.shell(command))
                    .results()
                    .map(found -> found.group())
                    .distinct()
                    .collect(Collectors.joining("\n"));
            if (answer.isEmpty()) {
                throw new AssertionError(command + " shows no " + part);
            }
            first.compareAndSet(null, answer);
            script.same(command, Objects.requireNonNull(first.get()), answer);
        };
    }

    static Traffic page(Site node, Address server) {
        String content = IntStream.range(0, 1000).mapToObj(Integer::toString).collect(Collectors.joining(","));
        node.write("text/web/numbers.txt", content);
        return script -> script.dial(server)
                .send("GET /numbers.txt HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n")
                .expect("200 OK")
                .expect("\r\n\r\n")
                .receive(content);
    }

    /** OpenSSH's client, with none of the user's own settings or keys. */
    static Traffic ssh(TestBed bed, Site node, Endpoint server) {
        Path keys = bed.folder("keys");
        bed.debian(keys, "ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", "key")
                .awaitExit();
        node.write("authorized_keys", new Site(keys).read("key.pub"));
        List<String> command = List.of(
                Peers.debian("ssh"),
                "-T",
                "-F",
                "none",
                "-i",
                keys.resolve("key").toString(),
                "-p",
                "" + server.port(),
                "-oBatchMode=yes",
                "-oIdentitiesOnly=yes",
                "-oIdentityAgent=none",
                "-oLogLevel=QUIET",
                "-oStrictHostKeyChecking=accept-new",
                "-oUserKnownHostsFile=" + keys.resolve("known_hosts"),
                "sysop@" + server.host());
        return new Session(script -> script.spawn(command), (script, line) -> {
            String word = "x" + script.word(200);
            line.send("echo " + word + "\n").receive(word + "\n");
        });
    }
}
