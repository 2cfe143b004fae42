package radio.trellis.ax25.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.service.Running;
import radio.trellis.api.text.Table;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.ScriptedStation;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

/**
 * A node, N0NOD, and a station, Q2USR, that the test plays frame by frame. Frames are written as a monitor shows them:
 * {@code SABME P}, {@code RR F r3}, {@code I s0 r1 P "text"}, {@code SREJ F r1 0406}. A frame with F is a response and
 * one with P a command; with neither, only I frames are commands. Any other word is information, in hexadecimal.
 */
final class Script {
    static final Callsign NODE = Callsign.parse("N0NOD");
    static final Callsign USER = Callsign.parse("Q2USR");

    /** An XID command from Dire Wolf 1.6, and its answer to one. */
    static final String DIRE_WOLF_OFFER = "8280001702022100030386a8220602080008012009020bb80a010a";

    static final String DIRE_WOLF_ANSWER = "8280001702022100030380a8220602080008012009020bb80a010a";

    /** An XID command from LinBPQ 6.0.25. */
    static final String LINBPQ_OFFER = "8280001002020021030322a48606020800080107";

    private static final Pattern WORD = Pattern.compile("\"[^\"]*\"|\\S+");

    final Simulation world = new Simulation(1);
    final RadioChannel channel;
    final SimulatedNode node = world.node("N0NOD");
    final ScriptedStation station;
    final Answerer answerer;
    Running<Ax25Network> network;
    boolean extended;

    Script() {
        this(Map.of());
    }

    Script(Map<String, ?> settings) {
        this(9600, settings);
    }

    Script(int bitrate, Map<String, ?> settings) {
        channel = world.channel(bitrate);
        node.port("vhf", channel);
        station = channel.station();
        network = Pair.start(node, settings);
        answerer = node.listen("call:N0NOD");
    }

    /** The station calls with SABM. */
    Terminal acceptV20() {
        extended = false;
        send("SABM P").expect("UA F");
        return answerer.accept();
    }

    /** The station calls as Dire Wolf does. */
    Terminal acceptV22() {
        extended = true;
        send("SABME P").expect("UA F").send("XID P " + DIRE_WOLF_OFFER).expect("XID F " + DIRE_WOLF_ANSWER);
        return answerer.accept();
    }

    Terminal dial() {
        return node.dial("ax25:vhf/Q2USR");
    }

    Script send(String... frames) {
        Stream.of(frames).map(frame -> parse(NODE, USER, frame, extended)).forEach(station::send);
        return this;
    }

    Script expect(String... frames) {
        for (String frame : frames) {
            assertEquals(frame, next());
        }
        return this;
    }

    String next() {
        return show(station.next(), extended);
    }

    List<String> listenFor(Duration time) {
        return station.listenFor(time).stream()
                .map(frame -> show(frame, extended))
                .toList();
    }

    Script expectSilence(int seconds) {
        assertEquals(List.of(), listenFor(Duration.ofSeconds(seconds)));
        return this;
    }

    /** One cell of the only row of {@code ax25:links}. */
    String shown(String heading) {
        Table links = network.call(Ax25Network::links);
        assertEquals(1, links.rows().size());
        return links.rows().get(0).get(links.headings().indexOf(heading));
    }

    static Frame parse(Callsign to, Callsign from, String text, boolean extended) {
        List<String> words =
                WORD.matcher(text).results().map(MatchResult::group).toList();
        FrameType type = FrameType.valueOf(words.get(0));
        int sent = 0;
        int received = 0;
        Bytes information = Bytes.EMPTY;
        for (String word : words.subList(1, words.size())) {
            switch (word.charAt(0)) {
                case 's' -> sent = Integer.parseInt(word.substring(1));
                case 'r' -> received = Integer.parseInt(word.substring(1));
                case '"' -> information = Bytes.of(Pid.TEXT).concat(Bytes.latin1(word.substring(1, word.length() - 1)));
                default -> information = word.length() == 1 ? information : Bytes.hex(word);
            }
        }
        Bytes body = new Control(type, words.contains("P") || words.contains("F"), sent, received)
                .encode(extended)
                .concat(information);
        return words.contains("P") || type == FrameType.I
                ? Frame.command(to, from, List.of(), body)
                : Frame.response(to, from, List.of(), body);
    }

    static Control control(Frame frame, boolean extended) {
        try {
            return Control.decode(frame.body(), extended);
        } catch (MalformedException e) {
            throw new AssertionError(frame.toString(), e);
        }
    }

    static String show(Frame frame, boolean extended) {
        Control control = control(frame, extended);
        Bytes rest = frame.body().slice(control.length(extended));
        String flag = control.pollFinal() ? (frame.isCommand() ? " P" : " F") : "";
        if (control.type() == FrameType.I) {
            assertTrue(frame.isCommand(), "an I frame is always a command");
            String data = rest.at(0) == Pid.TEXT ? '"' + rest.slice(1).toLatin1() + '"' : rest.toHex();
            return "I s" + control.sent() + " r" + control.received() + flag + " " + data;
        }
        return control.type()
                + flag
                + (control.type().isSupervisory() ? " r" + control.received() : "")
                + (rest.isEmpty() ? "" : " " + rest.toHex());
    }
}
