package radio.trellis.fuzz;

import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.util.ArrayList;
import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.frame.FrameType;

/** XID as a command and as a response, and links that then carry data on whatever terms it has set. */
final class XidTarget extends Target {
    private static final int XID = 0xBF;

    XidTarget() {
        super("answered", "delivered");
    }

    @Override
    void prepare(Bench bench, Script script) {
        LinkBench link = new LinkBench(bench, script, () -> reach("delivered", true));
        link.channel().observe(sent -> {
            if (!sent.sender().equals(link.air().radio())
                    && FrameType.of(sent.frame().body().at(0)) == FrameType.XID) {
                assertNotEquals(0, Frames.monitor(sent.frame()), "the node cannot read its own XID");
                reach("answered", sent.frame().isResponse());
            }
        });

        script.on('x', field -> link.send(Frames.command(Bytes.of(XID).concat(field))))
                .on('X', parameters -> link.send(Frames.command(xid(parameters))))
                .on('Y', parameters -> link.send(Frames.response(xid(parameters))));
    }

    @Override
    int maxLength() {
        return 1024;
    }

    @Override
    List<Seed> seeds() {
        List<Seed> seeds = new ArrayList<>();
        for (String parameters : List.of(
                "02022100 030386a822 06020800 080120 09020bb8 0a010a",
                "02020021 030302a486 06020400 080104 1000",
                "030382a402 060108 080101 1100",
                "")) {
            seeds.add(new Seed()
                    .hex('X', parameters)
                    .hex('c', "7f", "0000f04869")
                    .then('p', "z")
                    .pause(5)
                    .upgrade());
            seeds.add(new Seed()
                    .hex('c', "3f")
                    .hex('X', parameters)
                    .hex('c', "00f04869")
                    .then('d', "z"));
            seeds.add(Seed.of('d', "z")
                    .hex('r', "73")
                    .hex('Y', parameters)
                    .then('p', "z")
                    .pause(20)
                    .hex('r', "0103")
                    .then('l'));
            seeds.add(Seed.of('x', xid(Bytes.hex(parameters)).slice(1)));
        }
        return seeds;
    }

    private static Bytes xid(Bytes parameters) {
        return Bytes.of(XID, 0x82, 0x80, parameters.length() >> 8, parameters.length())
                .concat(parameters);
    }
}
