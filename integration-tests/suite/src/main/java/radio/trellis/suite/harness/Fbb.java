package radio.trellis.suite.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;

/** Debian's FBB as the BBS N0FBB, on a telnet port, with one forwarding partner and a sysop at its console. */
public final class Fbb {
    public static final String PASSWORD = "linkpw";
    public static final String USER = "N0SND";
    public static final String PROMPT = "(H for help) >";
    private static final int PARTNER_SLOTS = 80;

    private final int port = Loopback.freePort();
    private final TestBed bed;
    private final Path folder;
    private final Program console;
    private int read;

    /** It calls {@code partner} at a loopback port, when told to, and gives it its mail and the bulletins for WW. */
    public Fbb(TestBed bed, String partner, int partnerPort) {
        this.bed = bed;
        String daemon = Peers.debian("xfbbd");
        String consolePort = Integer.toString(Loopback.freePort());
        folder = bed.folder("fbb");
        Unchecked.run(() -> configure(partner, partnerPort));
        // It asks before it makes each of its files.
        ProcessBuilder builder =
                new ProcessBuilder("sh", "-c", "yes Y | stdbuf -oL \"$0\" -v -p \"$1\"", daemon, consolePort);
        builder.environment().put("FBBCONF", folder.resolve("fbb.conf").toString());
        bed.start("fbb", builder.directory(folder.toFile())).awaitOutput("ready and running");
        ProcessBuilder client = new ProcessBuilder("stdbuf", "-o0", Peers.debian("xfbbC"));
        client.command()
                .addAll(List.of(("-c -r -f -h 127.0.0.1 -i N0SYS -w console -p " + consolePort).split(" ", -1)));
        console = bed.start("fbb-console", client);
        expect(PROMPT);
        // This switches paging off.
        command("OP");
        addUser(partner, "Y", "B", "M", "W " + PASSWORD);
        addUser(USER, "Y", "P", "M", "W " + PASSWORD);
    }

    /** A new session of {@link #USER}, at the prompt. The dot makes the link transparent. */
    public Dialogue logIn() {
        Dialogue user = bed.tcp(port);
        user.expect("Callsign :");
        user.send("." + USER + "\r").expect("Password :");
        user.send(PASSWORD + "\r").expect(PROMPT);
        return user;
    }

    public int port() {
        return port;
    }

    /** Where its YAPP commands keep their files. */
    public Path yappFolder() {
        return folder.resolve("data/fbbdos/yapp");
    }

    /** Types at the console, and returns the answer. */
    public String command(String line) {
        return type(line, PROMPT);
    }

    /** Writes a message, as after {@code SP N0USR @ N0NOD}. */
    public static void send(Dialogue user, String command, String title, String text) {
        user.send(command + "\r").expect("title");
        user.send(title + "\r").expect("/EX");
        user.send(text.replace('\n', '\r') + "\r/EX\r").expect(PROMPT);
    }

    /** Waits for a message with this title, and returns it with its R: lines. */
    public String awaitMessage(String title) {
        Pattern row = Pattern.compile("(?m)^(\\d+) .* " + Pattern.quote(title));
        Matcher found = row.matcher(Wait.until(title + " at FBB", () -> command("LL 15"), row.asPredicate()));
        return found.find() ? command("V " + found.group(1)) : "";
    }

    private void addUser(String call, String... answers) {
        type("EU " + call, "(Y/N)");
        Stream.of(answers).forEach(answer -> type(answer, "zip code. >"));
        command("");
    }

    private String type(String line, String awaited) {
        Unchecked.run(() -> {
            console.process().getOutputStream().write(Bytes.latin1(line + "\n").toArray());
            console.process().getOutputStream().flush();
        });
        return expect(awaited);
    }

    private String expect(String text) {
        String fresh = Wait.until(
                "FBB to say " + text, () -> console.output().substring(read), output -> output.contains(text));
        read += fresh.indexOf(text) + text.length();
        return fresh;
    }

    private void configure(String partner, int partnerPort) throws IOException {
        for (String name : List.of("log", "sat", "wp", "oldmail", "docs", "fbbdos/yapp")) {
            Files.createDirectories(folder.resolve("data/" + name));
        }
        for (int digit = 0; digit < 10; digit++) {
            Files.createDirectories(folder.resolve("data/mail/mail" + digit));
            Files.createDirectories(folder.resolve("data/binmail/mail" + digit));
        }
        Path etc = Files.createDirectory(folder.resolve("etc"));
        Files.createSymbolicLink(etc.resolve("lang"), Path.of("/etc/ax25/fbb/lang"));
        Files.writeString(folder.resolve("fbb.conf"), """
                version = FBB7.0.11
                callsign = N0FBB.#TST.USA.NOAM
                ssid = 1
                qraloc = AA00AA
                city = Testville
                name = Sysop
                sysop = N0SYS
                config = HERE/etc
                data = HERE/data
                messages = HERE/data/mail
                compressed = HERE/data/binmail
                fbbdos = *,*,HERE/data/fbbdos,*,*,*,*,*
                yapp = HERE/data/fbbdos/yapp
                docs = HERE/data/docs
                import = HERE/data/mail/mail.in
                askinfo = NO
                """.replace("HERE", folder.toString()));
        Files.writeString(etc.resolve("langue.sys"), "1 1 1\nENGLISH\n");
        Files.writeString(etc.resolve("passwd.sys"), "console\n");
        Files.writeString(etc.resolve("port.sys"), """
                1 1
                1 9 %X 0
                0 0 0 0 0 0 0 0 00/01 ---- File-fwd.
                1 8 1 0 250 2 4 10 00/60 TUY Telnet
                """.formatted(port));
        Files.write(
                etc.resolve("bbs.sys"),
                IntStream.rangeClosed(1, PARTNER_SLOTS)
                        .mapToObj(slot -> String.format(Locale.ROOT, "%02d %s", slot, slot == 1 ? partner : ""))
                        .toList());
        Files.writeString(etc.resolve("forward.sys"), """
                A %1$s
                P A
                C C %1$s 127.0.0.1 %2$d
                V N0FBB$W%3$s$W
                B %1$s
                F %1$s
                G WW
                --------
                """.formatted(partner, partnerPort, PASSWORD));
    }
}
