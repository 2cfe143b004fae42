package radio.trellis.fuzz;

import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.nio.file.Files;
import java.security.PublicKey;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;
import radio.trellis.shell.internal.Requests;
import radio.trellis.shell.wire.Wire;
import radio.trellis.ssh.internal.KeyFiles;

/** The ways into the shell: its socket, as far as the line that Gogo would be given, and {@code authorized_keys}. */
final class ShellTarget extends Target {
    private static final Set<String> ALGORITHMS = Set.of("EdDSA", "EC", "RSA");

    /** Made by OpenSSH's ssh-keygen. */
    private static final List<String> KEYS = List.of(
            "ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAINMvLobLuIjXr5qcbgFYI2XOA3BlgkScy1YW7aj1/qBX",
            "ecdsa-sha2-nistp256 AAAAE2VjZHNhLXNoYTItbmlzdHAyNTYAAAAIbmlzdHAyNTYAAABBBCpO3xkp0YqRI5ufBZctpwJN"
                    + "u3/SQn7FSsQts9qNwnjYMfv5GQU0uLYCqVoZUuum/jNQ2eGpu8zbOtmK8VirTAY=",
            "ssh-rsa AAAAB3NzaC1yc2EAAAADAQABAAAAgQC+R9suUCw5yE9z7elEARB2S7L0UvdBSCExedt/rS0fZHgHWj1Ca0ORUzaq"
                    + "SvX/+wJewoFqSrgB1aRi+V8W8RYK5/MzXmRE7r4ksi/ahsV8gtEz4zMqDncdUYElU1njLm1/g54tDffNi5h1UKFJDbRi3HbX"
                    + "mOkOLeI7mhNPYCI/ZQ==");

    ShellTarget() {
        super("parsed a pipeline", "completed", "EdDSA", "EC", "RSA");
    }

    @Override
    void prepare(Bench bench, Script script) {
        script.on('s', stream -> serve(bench, stream))
                .on('x', line -> serve(bench, part(Wire.EXECUTE, line)))
                .on('c', line -> serve(bench, part(Wire.COMPLETE, line)))
                .on('f', file -> readKeys(bench, file))
                .on('k', blob -> readKeys(bench, lineOfEachType(blob)));
    }

    @Override
    List<String> vocabulary() {
        return List.of("bundles/admin/shell/src/main/java/radio/trellis/shell/wire", "bundles/admin/ssh/src/main");
    }

    @Override
    List<Seed> seeds() {
        List<Seed> seeds = new ArrayList<>();
        seeds.add(Seed.of(
                's',
                Bytes.join(List.of(
                        part(Wire.DIRECTORY, Bytes.latin1("/home")),
                        part(Wire.SESSION, Bytes.latin1("one")),
                        part(Wire.TERMINAL, Bytes.EMPTY),
                        part(Wire.EXECUTE, Bytes.latin1("heard vhf | grep 'N0 FAR'")),
                        part(Wire.INPUT, Bytes.latin1("yes\n"))))));
        Stream.of("a = (echo \"b\\\"\" 1e3) && echo $a > file; { echo ${it} }", "scr:list --help; scr:list; list; ?")
                .forEach(line -> seeds.add(Seed.of('x', line)));
        Stream.of("hea", "echo a | node:heard -").forEach(line -> seeds.add(Seed.of('c', line)));
        for (String key : KEYS) {
            seeds.add(Seed.of('f', "# remark\r\n" + key + " sysop\r\nfrom=\"*\" " + key));
            seeds.add(Seed.of('k', Bytes.copyOf(Base64.getDecoder().decode(key.split(" ", -1)[1]))));
        }
        return seeds;
    }

    private static Bytes lineOfEachType(Bytes blob) {
        String encoded = Base64.getEncoder().encodeToString(blob.toArray());
        return Bytes.join(KEYS.stream()
                .map(key -> Bytes.latin1(key.split(" ", -1)[0] + " " + encoded + "\n"))
                .toList());
    }

    private static Bytes part(char kind, Bytes bytes) {
        return Bytes.of(kind, bytes.length() >> 8, bytes.length() & 0xFF).concat(bytes);
    }

    private void serve(Bench bench, Bytes stream) {
        Client client = new Client(stream);
        try (Wire wire = new Wire(client)) {
            Requests.serve(
                    wire,
                    IdleGogo.reportingTo(
                            line -> reach("parsed a pipeline", line.equals("node:heard vhf | shell:grep 'N0 FAR'"))),
                    bench.node().supervisor());
        } catch (IOException refusal) {
            assertNotNull(refusal.getMessage(), "a refusal names its cause");
        }
        reach("completed", client.answers().contains("heard\n"));
    }

    private void readKeys(Bench bench, Bytes file) throws IOException {
        for (PublicKey key : KeyFiles.keysIn(Files.write(bench.folder().resolve("authorized_keys"), file.toArray()))) {
            assertTrue(ALGORITHMS.contains(key.getAlgorithm()), key::toString);
            assertNotNull(key.getEncoded(), "a login compares keys by their encoding");
            reach(key.getAlgorithm(), true);
        }
    }

    /** Says it all at once. What follows a command is read after its end, or it would interrupt that at random. */
    private static final class Client implements ByteChannel {
        private final Thread server = Thread.currentThread();
        private final CompletableFuture<Boolean> end = new CompletableFuture<>();
        private final ByteArrayOutputStream answers = new ByteArrayOutputStream();
        private final ByteBuffer unread;

        Client(Bytes stream) {
            unread = stream.toBuffer();
        }

        String answers() {
            return Bytes.copyOf(answers.toByteArray()).toLatin1();
        }

        @Override
        public int read(ByteBuffer into) {
            if (!server.equals(Thread.currentThread())) {
                end.join();
            }
            if (!unread.hasRemaining()) {
                return -1;
            }
            into.put(unread.get());
            return 1;
        }

        @Override
        public int write(ByteBuffer from) {
            Bytes bytes = Bytes.drain(from);
            answers.writeBytes(bytes.toArray());
            return bytes.length();
        }

        @Override
        public boolean isOpen() {
            return !end.isDone();
        }

        @Override
        public void close() {
            end.complete(true);
        }
    }
}
