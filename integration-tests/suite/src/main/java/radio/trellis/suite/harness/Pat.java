package radio.trellis.suite.harness;

import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;

/** The Winlink client, with a home of its own, its reporting to Winlink off, and no alias that leads there. */
public final class Pat {
    private final TestBed bed;
    private final String program;
    private final String call;
    private final Path home;
    private final int telnetPort = Loopback.freePort();

    /** {@code settings} are more members of its JSON configuration, each followed by a comma. */
    public Pat(TestBed bed, String program, String call, String settings) {
        this.bed = bed;
        this.program = program;
        this.call = call;
        this.home = bed.folder("pat");
        Unchecked.run(() -> Files.writeString(
                home.resolve("config.json"), """
                {%s "mycall": "%s", "version_reporting_disabled": true, "listen": [],
                 "connect_aliases": {"telnet": "telnet://127.0.0.1:9/NOWHERE"},
                 "telnet": {"listen_addr": "%s"}}
                """.formatted(settings, call, Loopback.address(telnetPort))));
    }

    public static Pat debian(TestBed bed, String call) {
        return new Pat(bed, Peers.debian("pat-winlink"), call, "");
    }

    /** Queues a message with so many random bytes attached, and returns them. The last argument is its recipient. */
    public Bytes compose(String subject, int length, String... arguments) {
        Bytes attachment = Bytes.of(new Random(length).ints(length).toArray());
        compose(subject, attachment, arguments);
        return attachment;
    }

    public void compose(String subject, Bytes attachment, String... arguments) {
        Unchecked.run(() -> Files.write(home.resolve("data.bin"), attachment.toArray()));
        Program composer = run(Stream.concat(
                        Stream.of("compose", "--subject", subject, "--attachment", "data.bin"), Stream.of(arguments))
                .toArray(String[]::new));
        Unchecked.run(() -> {
            try (OutputStream body = composer.process().getOutputStream()) {
                body.write(Bytes.latin1("Hello\n").toArray());
            }
        });
        requireSuccess(composer);
    }

    /** Starts a call to a loopback port. */
    public Program dial(int port, String password, String target) {
        return run("connect", "telnet://" + call + ":" + password + "@" + Loopback.address(port) + "/" + target);
    }

    /** Makes such a call, which must succeed, and returns Pat's account of it. */
    public String exchange(int port, String password, String target) {
        return requireSuccess(dial(port, password, target));
    }

    /** Where it answers once it is told to {@link #listen}. */
    public int telnetPort() {
        return telnetPort;
    }

    public Program listen() {
        return run("--listen", "telnet", "http", "--addr", "127.0.0.1:0").awaitOutput("Listening for incoming");
    }

    /** The folder {@code in}, {@code out} or {@code sent}, with a file {@code MID.b2f} for each message. */
    public Path folder(String name) {
        return Unchecked.get(() -> Files.createDirectories(home.resolve("mailbox/" + call + "/" + name)));
    }

    public Set<String> ids(String folder) {
        return Unchecked.get(() -> {
            try (Stream<Path> files = Files.list(folder(folder))) {
                return files.map(file -> String.valueOf(file.getFileName()).replace(".b2f", ""))
                        .collect(Collectors.toSet());
            }
        });
    }

    /** The messages in a folder by their MIDs, a character a byte. */
    public Map<String, String> messages(String folder) {
        return ids(folder).stream()
                .collect(Collectors.toMap(
                        id -> id,
                        id -> Unchecked.get(() ->
                                Files.readString(folder(folder).resolve(id + ".b2f"), StandardCharsets.ISO_8859_1))));
    }

    public boolean hasReceived(Bytes content) {
        return messages("in").values().stream().anyMatch(message -> message.contains(content.toLatin1()));
    }

    public Program run(String... arguments) {
        ProcessBuilder builder =
                new ProcessBuilder(program, "--config", "config.json", "--mbox", "mailbox").directory(home.toFile());
        builder.command().addAll(List.of(arguments));
        builder.environment().keySet().removeIf(name -> name.startsWith("XDG_"));
        builder.environment().put("HOME", home.toString());
        return bed.start("pat", builder);
    }

    private static String requireSuccess(Program pat) {
        if (pat.awaitExit() != 0) {
            throw new AssertionError("Pat failed: " + pat.output());
        }
        return pat.output();
    }
}
