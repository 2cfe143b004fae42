package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.frame.Frame;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Product;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Wait;
import radio.trellis.testkit.Limit;

/** Two assembled nodes that are ROSE neighbours on one channel. */
class CosiIT {
    private static final String FAR_END = "rose:3100609010/N0BBB-9";
    private static final int LINK_TYPE_AX25 = 3;

    @RegisterExtension
    static final TestBed BED = new TestBed();

    private static final int TCP_PORT = Loopback.freePort();
    private static final String TCP = Loopback.address(TCP_PORT);
    private static final KissHub HUB = BED.kissHub();
    private static final NodeProcess WEST = BED.stoppedNode(configuration("N0AAA", "3100201001", "N0BBB")
            + "[mail-route east]\nprotocol = rtp\npeer = N0BBB\naddress = " + FAR_END + "\n");
    private static final NodeProcess EAST = BED.stoppedNode(configuration("N0BBB", "3100609010", "N0AAA") + "listen = "
            + TCP + "\n[roundtable]\ncall = N0BBB-6\nports = vhf\nbroadcasters = Q2EOC\n");

    /** tshark reads AX.25 only in modulo 8. */
    private static String configuration(String call, String address, String neighbour) {
        return "[node]\ncall = " + call + "\n" + HUB.portSection("vhf") + "[ax25]\nv22 = no\n"
                + "[rose]\naddress = " + address + "\ncall = " + call + "-3\nuser-call = " + call
                + "-5\nuser-ports = vhf\n" + "[rose-neighbour other]\nport = vhf\ncall = " + neighbour
                + "-3\nroutes = 3100\n"
                + "[mail]\ncall = " + call + "-8\n"
                + "[transfer]\ncall = " + call + "-9\nwrite = N0AAA\ndelete = N0AAA-9\n";
    }

    @BeforeAll
    static void start() {
        WEST.launch();
        EAST.start().awaitPort("vhf", "up");
        WEST.awaitReady().awaitPort("vhf", "up");
    }

    @Test
    @Limit("transfer: A line typed at a terminal")
    void tsharkDecodesWhatTermExchanges() throws IOException {
        Path folder = BED.folder("term");
        String note = "73\n".repeat(2000);
        Files.writeString(folder.resolve("note.txt"), note);
        Path typed = Files.writeString(
                folder.resolve("typed"),
                "\uFEFFhello, café\r\n" + "x".repeat(8193) + "\r\n/delete note.txt\r\n/send note.txt",
                StandardCharsets.UTF_16LE);
        int before = HUB.frames().size();
        Program term = BED.start(
                "term",
                Product.command("term", "--home", WEST.home().toString(), "--rtp", FAR_END + "?from=N0AAA-1")
                        .directory(folder.toFile())
                        .redirectInput(typed.toFile()));
        assertEquals(1, term.awaitExit(), "the refused deletion is a failure");
        assertTrue(term.output().contains("send note.txt [####################] 100%"), term::output);
        assertTrue(term.output().contains("Not sent: a line has at most 8192 bytes"), term::output);
        assertEquals(note, Files.readString(EAST.home().resolve("files/note.txt")));
        assertTrue(EAST.shell("transfer:chat").contains("N0AAA-1: hello, café"));

        List<Frame> frames = HUB.frames();
        List<String> decoded = decode(folder, frames.subList(before, frames.size()));
        String session = "ax25:x25:cotp:ses";
        String ros = "ax25:x25:cotp:ses:pres:ros";
        String acse = "ax25:x25:cotp:ses:pres:acse";
        List<String> expected = List.of(
                "ax25:x25:cotp 0x0e 1",
                "ax25:x25:cotp 0x0d 1",
                acse + " 0x0f 13 2.999.1.2",
                acse + " 0x0f 14 2.999.1.2 0",
                ros + " 0x0f 1,1 1 7",
                ros + " 0x0f 1,1 2 6",
                ros + " 0x0f 1,1 2 2",
                ros + " 0x0f 1,1 3 4",
                session + " 0x0f 1,45 " + activity(note.getBytes(StandardCharsets.UTF_8)),
                ros + " 0x0f 1,1 4 5",
                session + " 0x0f 1,49 1",
                session + " 0x0f 2,50 1",
                session + " 0x0f 1,41 2",
                session + " 0x0f 2,42 2",
                acse + " 0x0f 9",
                acse + " 0x0f 10");
        assertTrue(decoded.containsAll(expected), () -> String.join("\n", decoded));
    }

    @Test
    void aTransferResumesAfterEitherEndIsKilled() throws IOException {
        byte[] content = new byte[100_000];
        new Random(1).nextBytes(content);
        Path file = Files.write(BED.folder("out").resolve("map.bin"), content);
        int before = HUB.frames().size();
        AtomicLong carried = new AtomicLong();
        AtomicLong limit = new AtomicLong(50_000);
        // The channel goes dead at the limit, so each kill comes in mid-transfer however fast the machine is.
        HUB.lose(frame -> {
            boolean dead = carried.get() >= limit.get();
            if (!dead && frame.source().base().equals("N0AAA")) {
                carried.addAndGet(frame.body().length());
            }
            return dead;
        });
        try {
            WEST.shell("transfer:send " + FAR_END + " " + file);
            for (NodeProcess victim : List.of(WEST, EAST)) {
                Wait.until("the transfer to reach " + limit, () -> carried.get() >= limit.get());
                victim.close();
                assertFalse(Files.exists(EAST.home().resolve("files/map.bin")));
                limit.set(victim == WEST ? 95_000 : Long.MAX_VALUE);
                victim.start();
            }
            WEST.awaitShell("transfer:queue", Pattern.compile("map.bin .* done"));
        } finally {
            HUB.lose(frame -> false);
        }
        assertArrayEquals(content, Files.readAllBytes(EAST.home().resolve("files/map.bin")));
        assertTrue(carried.get() < 145_000, () -> carried + " bytes is more than resuming takes");
        List<Frame> frames = HUB.frames();
        List<String> resumes = decode(BED.folder("resumed"), frames.subList(before, frames.size())).stream()
                .filter(line -> line.contains(" 1,29 "))
                .distinct()
                .toList();
        String id = activity(content);
        assertTrue(resumes.size() >= 2, resumes::toString);
        resumes.forEach(line -> assertTrue(line.matches(".*:ses 0x0f 1,29 " + id + "," + id + " [1-9]\\d?"), line));
        EAST.shell("plugin:update cosi");
        assertTrue(WEST.shell("transfer:dir " + FAR_END).contains("map.bin"));
    }

    @Test
    void aFetchResumesAfterEitherEndIsKilledAndTermCallsAgain() throws IOException {
        byte[] content = Exchanges.randomBytes(3, 60_000).toArray();
        Files.write(Files.createDirectories(EAST.home().resolve("files")).resolve("chart.bin"), content);
        Path fetched = WEST.home().resolve("chart.bin");
        Callsign trunk = Callsign.parse("N0BBB-3");
        AtomicLong carried = new AtomicLong();
        AtomicLong limit = new AtomicLong(30_000);
        HUB.lose(frame -> {
            boolean dead = frame.source().equals(trunk) && carried.get() >= limit.get();
            if (!dead && frame.source().equals(trunk)) {
                carried.addAndGet(frame.body().length());
            }
            return dead;
        });
        try {
            WEST.shell("transfer:get " + FAR_END + " chart.bin");
            Wait.until("half of the fetch", () -> carried.get() >= limit.get());
            WEST.close();
            limit.set(58_000);
            WEST.start().awaitPort("vhf", "up");
            Program term = BED.trellis("term", "--home", WEST.home().toString(), "ax25:vhf/N0BBB-6?from=N0AAA-11");
            try (PrintStream keys = new PrintStream(term.process().getOutputStream(), true, StandardCharsets.UTF_8)) {
                keys.println("JOIN HILL");
                term.awaitOutput("Joined HILL");
                Wait.until("most of the fetch", () -> carried.get() >= limit.get());
                EAST.close();
                assertFalse(Files.exists(fetched));
                limit.set(Long.MAX_VALUE);
                EAST.start().awaitPort("vhf", "up");
                // An idle link learns of its loss only when it next sends or polls.
                keys.println("WHO");
                term.awaitOutput(Pattern.compile("(?s)calling again in.*Connected to.*Joined HILL"));
                keys.println("BYE");
            }
            assertEquals(0, term.awaitExit());
            WEST.awaitShell("transfer:queue", Pattern.compile("get +chart.bin .* done"));
        } finally {
            HUB.lose(frame -> false);
        }
        assertArrayEquals(content, Files.readAllBytes(fetched));
        assertTrue(carried.get() < 85_000, () -> carried + " bytes is more than resuming takes");
    }

    @Test
    void isodeIsAnsweredInKindOverTcp() throws IOException {
        List<String> capture = Files.readAllLines(
                Product.root().resolve("bundles/network/cosi/src/test/resources/isode/isode-ros.txt"));
        List<String> sent = side(capture, "I ");
        List<String> theirs = side(capture, "R ");

        // As captured, it asks for ISODE's own application: ACSE refuses, with "context name not supported".
        Dialogue stranger = BED.tcp(TCP_PORT);
        assertTrue(answer(stranger, sent.get(0)).matches("09d07fc9....00c0010b"));
        String refusal = answer(stranger, sent.get(1));
        assertTrue(refusal.matches("02f0800c.*a203020101a305a103020102"), refusal);
        stranger.close();

        // With RTP's two object identifiers and session units in place of its own, it gets ISODE's answers, save that
        // RTP has no echo.
        UnaryOperator<String> renamed =
                hex -> hex.replace("0604390101", "0604883701").replace("14020002", "1402004a");
        Dialogue caller = BED.tcp(TCP_PORT);
        answer(caller, sent.get(0));
        String accept = answer(caller, renamed.apply(sent.get(1)));
        String expected = renamed.apply(theirs.get(1));
        assertTrue(accept.startsWith("02f0800e"), accept);
        assertEquals(expected.substring(expected.indexOf("1402004a")), accept.substring(accept.indexOf("1402004a")));
        assertEquals("02f08001000100610f300d020101a008a406020101810101", answer(caller, sent.get(2)));
        assertEquals(theirs.get(4), answer(caller, sent.get(4)));
        caller.close();
    }

    private static List<String> side(List<String> capture, String mark) {
        return capture.stream()
                .filter(line -> line.startsWith(mark))
                .map(line -> line.substring(mark.length()))
                .toList();
    }

    /** Sends a TPDU in RFC 1006's framing, and returns the next one. */
    private static String answer(Dialogue peer, String tpdu) {
        peer.send(Bytes.hex("0300%04x%s".formatted(tpdu.length() / 2 + 4, tpdu)));
        Bytes header = peer.read(4);
        assertEquals(Bytes.of(3, 0), header.slice(0, 2));
        return peer.read(header.at(2) * 256 + header.at(3) - 4).toHex();
    }

    @Test
    void termFollowsARoundtableThatAPlainTncTalksIn() throws IOException {
        Program term = BED.trellis("term", "--home", WEST.home().toString(), "ax25:vhf/N0BBB-6");
        try (OutputStream keys = term.process().getOutputStream()) {
            keys.write("JOIN NET\n".getBytes(StandardCharsets.UTF_8));
            keys.flush();
            term.awaitOutput("Joined NET");
            EAST.shell("plugin:update roundtable");
            HUB.station("Q2USR").connect("N0BBB-6").send("JOIN NET\rchecking in\r");
            term.awaitOutput("Q2USR 1: checking in");
            assertTrue(HUB.frames().stream().anyMatch(frame -> frame.header().equals("NET>QST,N0BBB-6*")));
            assertTrue(EAST.shell("roundtable:who").contains("ax25:vhf/N0AAA"));
            keys.write("BYE\n".getBytes(StandardCharsets.UTF_8));
        }
        assertEquals(0, term.awaitExit());
    }

    @Test
    void aFileGoesAndComesBackInClassZeroOverTcp() throws IOException {
        Path file = Files.write(
                BED.folder("tcp").resolve("plan.bin"),
                Exchanges.randomBytes(2, 50_000).toArray());
        // Its association lingers, and under the usual callsign would be given another test's chat.
        String address = "tcp:" + TCP + "?from=N0AAA-7";
        WEST.shell("transfer:send " + address + " " + file);
        WEST.awaitShell("transfer:queue", Pattern.compile("send +plan.bin .* done"));
        WEST.shell("transfer:get " + address + " plan.bin");
        WEST.awaitShell("transfer:queue", Pattern.compile("get +plan.bin .* done"));
        assertEquals(-1, Files.mismatch(file, WEST.home().resolve("plan.bin")));
    }

    @Test
    void mailIsForwardedOverRtp() {
        WEST.shell("mail:send Q2USR@N0BBB Shelter the shelter is open");
        EAST.awaitShell("mail:list Q2USR", "Shelter");
    }

    @Test
    void theSysopFetchesErasesChatsAndCancelsWhileTheMonitorExplains() throws IOException {
        Path there = Files.writeString(
                Files.createDirectories(EAST.home().resolve("files")).resolve("list.txt"), "beds");
        Program monitor = BED.trellis("shell", "--home", WEST.home().toString(), "node:monitor", "--pid", "01");
        Wait.until(
                "the monitor to show a listing",
                () -> WEST.shell("transfer:dir " + FAR_END).contains("list.txt")
                        && monitor.output().contains("ROS result"));

        WEST.shell("transfer:get --as copy.txt " + FAR_END + " LIST.TXT");
        WEST.awaitShell("transfer:queue", Pattern.compile("get +LIST.TXT .* done"));
        assertEquals("beds", Files.readString(WEST.home().resolve("copy.txt")));
        assertTrue(WEST.shellFailure("transfer:get --as data " + FAR_END + " list.txt")
                .contains("is a folder"));

        WEST.shell("transfer:say " + FAR_END + " how many");
        EAST.awaitShell("transfer:chat", "N0AAA-9: how many");
        EAST.shell("transfer:say N0AAA-9 forty");
        WEST.awaitShell("transfer:chat", "N0BBB-9: forty");
        assertTrue(EAST.shellFailure("transfer:say Q2OFF hello").contains("Q2OFF is not connected"));
        WEST.awaitShell("transfer:associations", Pattern.compile("3100609010/N0BBB-9\\S* +out +open"));
        EAST.awaitShell("transfer:associations", Pattern.compile("3100201001/N0AAA-9 +in +open"));
        monitor.awaitOutput(Pattern.compile("ROSE #\\d+ .*\n +OSI transport DT \\d+\n +session DATA\n"
                + " +presentation context 3: ROS invoke #\\d+ operation 7 \"how many\""));
        monitor.close();

        assertTrue(WEST.shellFailure("transfer:erase " + FAR_END + "?from=N0AAA-2 list.txt")
                .contains("you may not delete"));
        assertTrue(WEST.shell("transfer:erase " + FAR_END + " list.txt").contains("Deleted"));
        assertFalse(Files.exists(there));

        String number = WEST.shell("transfer:get rose:2080175502/Q2OFF never").replaceAll("\\D", "");
        WEST.awaitShell("transfer:queue", Pattern.compile("never .* will call again: .*No Route"));
        WEST.shell("transfer:cancel " + number);
        WEST.awaitShell("transfer:queue", Pattern.compile("never .* cancelled"));
        assertTrue(WEST.shellFailure("transfer:cancel " + number).contains("is waiting"));
    }

    @Test
    void onATerminalTermKeepsWhatIsBeingTypedAndDrawsItsBarsAtTheFoot() throws IOException {
        Path file = Files.write(BED.folder("typed").resolve("photo.bin"), new byte[9000]);
        Typist user =
                Typist.onTerminal(BED, "term --rtp " + FAR_END.replace(":", "\\:") + "?from=N0AAA-4", WEST.home());
        user.sees("*** Connected").type("/send " + file + "\r").sees("send photo.bin [", "photo.bin: done");
        user.type("half").sees("half");
        EAST.shell("transfer:say N0AAA-4 breaking in");
        user.sees("N0BBB-9: breaking in", "half").type(" a line\r");
        EAST.awaitShell("transfer:chat", "N0AAA-4: half a line");
        assertFalse(user.program().output().matches("(?s).*of 9000 bytes\r?\n.*"), "a bar does not scroll");
        user.type("/quit\r").sees("*** Disconnected");
    }

    @Test
    void termWithFilesCallsAgainAfterTheFarNodeIsKilled() throws IOException {
        Path file = Files.writeString(BED.folder("again").resolve("roster.txt"), "N0AAA\n");
        Program term = BED.trellis("term", "--home", WEST.home().toString(), "--rtp", FAR_END + "?from=N0AAA-12");
        try (PrintStream keys = new PrintStream(term.process().getOutputStream(), true, StandardCharsets.UTF_8)) {
            term.awaitOutput("*** Connected to");
            EAST.close();
            EAST.start().awaitPort("vhf", "up");
            keys.println("/send " + file);
            term.awaitOutput(Pattern.compile("(?s)calling again.*Connected to.*roster.txt: done"));
        }
        assertEquals(0, term.awaitExit());
        assertEquals(-1, Files.mismatch(file, EAST.home().resolve("files/roster.txt")));
    }

    @Test
    void aPlainTncCallsThroughTheSwitchAndOnlyABroadcasterSendsABulletin() {
        Dialogue stranger = HUB.station("Q2TNC").connect("N0BBB-6", "N0AAA-5", "609010");
        stranger.expect("*** Connecting N0BBB-6 @ 3100,609010\r*** Connection done\r");
        stranger.send("WHO\r").expect("rose:3100201001/Q2TNC");
        stranger.send("BROADCAST\r").expect("You may not broadcast here");
        stranger.send("BYE\r").expect("*** 0000 - Remote Station cleared connection");

        Dialogue officer = HUB.station("Q2EOC").connect("N0BBB-6");
        officer.send("BROADCAST ALERT\rFlood warning\r/EX\r").expect("Broadcast ended");
        Frame bulletin = HUB.next(frame -> frame.header().equals("Q2EOC>ALERT,N0BBB-6*"));
        assertEquals("Flood warning\r", bulletin.uiInformation().toLatin1());
        officer.close();
    }

    private static String activity(byte[] content) {
        return HexFormat.of()
                .formatHex(
                        assertDoesNotThrow(() -> MessageDigest.getInstance("SHA-256"))
                                .digest(content),
                        0,
                        6);
    }

    /** For each TPDU: its protocols, type and class, SPDU types, activity and serial, context, result, invocation, and operation or error. */
    private static List<String> decode(Path folder, List<Frame> frames) throws IOException {
        ByteBuffer pcap = ByteBuffer.allocate(1 << 20).order(ByteOrder.LITTLE_ENDIAN);
        pcap.putInt(0xA1B2C3D4)
                .putShort((short) 2)
                .putShort((short) 4)
                .putLong(0)
                .putInt(65_535)
                .putInt(LINK_TYPE_AX25);
        frames.stream()
                .map(Frame::encode)
                .forEach(bytes -> pcap.putLong(0)
                        .putInt(bytes.length())
                        .putInt(bytes.length())
                        .put(bytes.toArray()));
        Files.write(folder.resolve("air.pcap"), Bytes.drain(pcap.flip()).toArray());
        List<String> arguments = new ArrayList<>(List.of(
                "-n",
                "-r",
                "air.pcap",
                "-o",
                "x25.call_request_nodata_is_cotp:TRUE",
                "-X",
                "lua_script:" + Product.root().resolve("docs/rtp.lua"),
                "-Y",
                "cotp",
                "-T",
                "fields"));
        Stream.of(
                        "frame.protocols",
                        "cotp.type",
                        "cotp.class",
                        "ses.type",
                        "ses.activity_identifier",
                        "ses.serial_number",
                        "acse.aSO_context_name",
                        "acse.result",
                        "ros.present",
                        "ros.opcode",
                        "ros.errcode")
                .forEach(field -> arguments.addAll(List.of("-e", field)));
        Program tshark = BED.debian(folder, "tshark", arguments.toArray(String[]::new));
        assertEquals(0, tshark.awaitExit());
        return tshark.output()
                .lines()
                .map(line -> line.replace(":data", "").strip().replaceAll("\\s+", " "))
                .toList();
    }
}
