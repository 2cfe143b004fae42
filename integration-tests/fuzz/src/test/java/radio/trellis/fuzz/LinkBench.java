package radio.trellis.fuzz;

import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.service.Running;
import radio.trellis.ax25.internal.Ax25Network;
import radio.trellis.ax25.internal.Ax25Settings;
import radio.trellis.ax25.internal.LinkSettings;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.ScriptedStation;

/** The AX.25 engine with an echo behind it, and the steps by which N0FAR and a local caller use it. */
final class LinkBench {
    private final ScriptedStation air;
    private final RadioChannel channel;

    LinkBench(Bench bench, Script script, Runnable onDelivery) {
        channel = bench.port("vhf", 9600);
        air = channel.station();
        Ax25Settings settings = Ax25Settings.of(LinkSettings.DEFAULTS.with(Map.of("compress", true)));
        Supplier<Running<Ax25Network>> ax25 = bench.start("ax25", scope -> new Ax25Network(scope, settings));
        bench.echoAt("call:N0NOD", onDelivery);
        Peer text = Peer.dialling(bench, "ax25:vhf/N0FAR");
        Peer packets = Peer.dialling(bench, "ax25:vhf/N0FAR?pid=CC");

        script.on('c', body -> send(Frames.command(body)))
                .on('r', body -> send(Frames.response(body)))
                .on('d', size -> text.send(noise(size)))
                .on('p', size -> packets.send(0xCC, noise(size)))
                .on('h', unused -> text.hangUp())
                .on('l', unused -> ax25.get().call(Ax25Network::links));
    }

    RadioChannel channel() {
        return channel;
    }

    ScriptedStation air() {
        return air;
    }

    void send(Frame frame) {
        Frames.monitor(frame);
        air.send(frame);
    }

    private static Bytes noise(Bytes size) {
        return Bytes.of(new Random(1).ints(8 * Script.at(size, 0)).toArray());
    }
}
