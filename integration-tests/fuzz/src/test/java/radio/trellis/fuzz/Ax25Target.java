package radio.trellis.fuzz;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Zlib;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.Hop;
import radio.trellis.digipeater.internal.Digipeater;
import radio.trellis.digipeater.internal.DigipeaterSettings;

/** AX.25 frames: the codec, the link engine with segments and compression, and the digipeater. */
final class Ax25Target extends Target {
    private static final Callsign BEYOND = Callsign.parse("N0END");

    Ax25Target() {
        super("delivered", "digipeated");
    }

    @Override
    void prepare(Bench bench, Script script) {
        LinkBench link = new LinkBench(bench, script, () -> reach("delivered", true));
        DigipeaterSettings smart =
                DigipeaterSettings.defaults().withPorts("vhf").withSmart("vhf");
        bench.start("digipeater", scope -> new Digipeater(scope, smart));
        link.channel().observe(sent -> {
            if (!sent.sender().equals(link.air().radio())) {
                reach("digipeated", sent.frame().destination().equals(BEYOND));
            }
        });
        List<Hop> via = Hop.unused(List.of(Frames.NODE));

        script.on('f', bytes -> {
                    link.air().send(bytes);
                    Frames.monitor(RoundTrip.of(bytes, Frame::decode, Frame::encode));
                })
                .on(
                        'z',
                        body -> link.send(Frames.command(Script.first(body, 2)
                                .concat(Bytes.of(0xF1))
                                .concat(Zlib.deflate(Script.after(body, 2))))))
                .on(
                        'v',
                        body -> link.send(Frame.command(
                                BEYOND, Frames.FAR, via, Frames.command(body).body())))
                .on(
                        'V',
                        body -> link.send(Frame.response(
                                BEYOND, Frames.FAR, via, Frames.command(body).body())))
                .on(
                        'e',
                        body -> link.send(Frame.command(
                                Frames.FAR, BEYOND, via, Frames.command(body).body())))
                .on(
                        'E',
                        body -> link.send(Frame.response(
                                Frames.FAR, BEYOND, via, Frames.command(body).body())));
    }

    @Override
    List<Seed> seeds() throws IOException {
        List<Seed> seeds = new ArrayList<>();
        for (List<Bytes> recording : Vectors.frames()) {
            seeds.add(new Seed().each('f', recording.subList(0, 8)));
        }
        seeds.add(new Seed()
                .hex('c', "3f", "00f04869", "04f021", "02f020")
                .hex('r', "09", "25", "21")
                .upgrade()
                .pause(400)
                .hex('c', "53"));
        seeds.add(new Seed()
                .hex('c', "7f", "00000881cc41", "0200080042", "0600f043", "0101", "f3aa")
                .hex('r', "0d0002", "870000000001"));
        seeds.add(new Seed()
                .hex('c', "af828000021000", "7f")
                .hex('z', "0000f0414141")
                .then('l'));
        seeds.add(Seed.of('d', "z")
                .hex('r', "73", "af")
                .pause(5)
                .hex('r', "0d020406", "0907")
                .then('p', "z")
                .then('h')
                .pause(60));
        seeds.add(Seed.of('d', "z").hex('r', "87", "73", "41", "1f").pause(60));
        seeds.add(new Seed()
                .hex('v', "03f041", "3f")
                .hex('E', "73")
                .hex('v', "00f041")
                .upgrade()
                .hex('e', "20f042")
                .hex('V', "21")
                .hex('v', "53"));
        return seeds;
    }
}
