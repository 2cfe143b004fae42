package radio.trellis.soak.traffic;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Predicate;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.common.Registration;
import radio.trellis.api.connection.Address;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.Tnc2;
import radio.trellis.soak.script.Damage;
import radio.trellis.soak.script.Script;
import radio.trellis.soak.script.Traffic;
import radio.trellis.soak.world.Air;
import radio.trellis.soak.world.Site;
import radio.trellis.suite.harness.KissSocket;
import radio.trellis.suite.harness.Unchecked;

/** Traffic in UI frames. */
final class Unconnected {
    private static final String FEND = "\u00c0";
    private static final String CAPTURE = "log/capture.pcapng";

    private Unconnected() {}

    /** A packet that is heard twice is repeated with the right path, once, and reaches APRS-IS. */
    static Traffic aprs(Air air, Servers servers) {
        return script -> {
            String status = ">" + script.word(40);
            String packet = "Q7APR>APRS,WIDE1-1:" + status;
            Queue<String> gated = servers.gated();
            gated.clear();
            Queue<String> repeats = new ConcurrentLinkedQueue<>();
            Registration listening = air.listen(frame -> {
                if (isRepeatOf(status, frame)) {
                    repeats.add(Tnc2.format(frame).toLatin1());
                }
            });
            script.hold(listening);
            hear(
                    script,
                    air,
                    frame -> isRepeatOf(status, frame),
                    () -> {
                        air.send(parse(packet));
                        air.send(parse(packet));
                    },
                    repeat -> script.same(
                            "a repeat",
                            "Q7APR>APRS,N0NOD-1*:" + status,
                            Tnc2.format(repeat).toLatin1()));
            // Packets are repeated in order, so once a later one is back no second repeat is to come.
            String later = ">" + script.word(12);
            hear(
                    script,
                    air,
                    frame -> isRepeatOf(later, frame),
                    () -> air.send(parse("Q7APR>APRS,WIDE1-1:" + later)),
                    repeat -> {
                        script.release(listening);
                        if (repeats.size() > 1) {
                            throw new Damage("a packet was repeated more than once: " + repeats);
                        }
                    });
            script.poll("APRS-IS to get it", () -> gated.stream().anyMatch(line -> line.contains(status)));
            script.then(() -> script.same(
                    "a gated packet",
                    "Q7APR>APRS,WIDE1-1,qAO,N0NOD:" + status,
                    gated.stream()
                            .filter(line -> line.contains(status))
                            .findFirst()
                            .orElseThrow()));
        };
    }

    static Traffic beacon(Air air, String text) {
        return script -> hear(
                script,
                air,
                frame -> frame.destination().base().equals("BEACON"),
                () -> {},
                frame -> script.same("a beacon", text, frame.uiInformation().toLatin1()));
    }

    /** A program sends a frame through the node's radio, and hears one. */
    static Traffic kissServer(Air air, Address server) {
        return new Session(script -> script.dial(server), (script, program) -> {
            Frame out = ui("Q7OUT", script);
            hear(
                    script,
                    air,
                    frame -> isFrom("Q7OUT", frame),
                    () -> program.write(kiss(out)),
                    frame -> script.same(
                            "a frame", out.encode().toLatin1(), frame.encode().toLatin1()));
            Frame in = ui("Q7IN", script);
            script.then(() -> air.send(in));
            // It hears the whole channel, so the frame is found by how it begins.
            int known = 24;
            program.expect(kiss(in).substring(0, known))
                    .receive(kiss(in).substring(known, kiss(in).length() - 1))
                    .expect(FEND);
        });
    }

    static Traffic capture(Air air, Site node) {
        return script -> {
            Frame frame = ui("Q7CAP", script);
            String sent = frame.encode().toLatin1();
            air.send(frame);
            script.pause(script.pace().poll());
            script.poll(
                    "the frame to be in the capture",
                    () -> node.read(CAPTURE).contains(sent)
                            || node.read(CAPTURE.replace(".", ".1.")).contains(sent));
            script.then(() -> script.carried(sent.length()));
        };
    }

    static Traffic roundtable(Air air, Agwpe member) {
        return new Session(script -> member.call(script).send("JOIN NET\r").expect("Joined NET"), (script, line) -> {
            String said = script.word(100);
            hear(
                    script,
                    air,
                    frame -> isFrom("NET", frame)
                            && frame.uiInformation().toLatin1().contains(said.substring(0, 8)),
                    () -> line.write(said + "\r"),
                    frame -> script.same(
                            "a line",
                            said,
                            frame.uiInformation()
                                    .toLatin1()
                                    .replaceFirst("^\\w+ \\d+: ", "")
                                    .strip()));
        });
    }

    /** Does something, and checks the first UI frame after it that matches. */
    private static void hear(Script script, Air air, Predicate<Frame> wanted, Runnable cause, Consumer<Frame> check) {
        script.then(() -> {
            Queue<Frame> heard = new ConcurrentLinkedQueue<>();
            Registration listening = air.listen(frame -> {
                if (frame.isUi() && wanted.test(frame)) {
                    heard.add(frame);
                    script.wake();
                }
            });
            script.hold(listening);
            cause.run();
            script.await(() -> "a frame on the air", () -> !heard.isEmpty());
            script.then(() -> {
                script.release(listening);
                check.accept(heard.element());
            });
        });
    }

    /** Known by how it begins, so that one with a changed byte is still compared. */
    private static boolean isRepeatOf(String status, Frame frame) {
        return frame.isUi()
                && isFrom("Q7APR", frame)
                && !frame.repeatedBy().isEmpty()
                && frame.uiInformation().toLatin1().startsWith(status.substring(0, 9));
    }

    private static boolean isFrom(String call, Frame frame) {
        return frame.source().base().equals(call);
    }

    private static Frame ui(String from, Script script) {
        return Frame.ui(
                Callsign.parse("TEST"), Callsign.parse(from), List.of(), Pid.TEXT, Bytes.latin1(script.noise(50, 250)));
    }

    private static Frame parse(String packet) {
        return Unchecked.get(() -> Tnc2.parse(Bytes.latin1(packet)));
    }

    private static String kiss(Frame frame) {
        return KissSocket.encode(KissSocket.DATA, frame.encode()).toLatin1();
    }
}
