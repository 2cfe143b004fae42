package radio.trellis.fuzz;

import java.util.HexFormat;
import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.Message;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.SimulatedNode;

/** A neighbour's AX.25 link for one protocol, whichever end has made it. */
final class Trunk {
    private final int pid;
    private final Peer outgoing;
    private final Peer incoming;

    Trunk(Bench bench, RadioChannel channel, String call, String node, int pid) {
        SimulatedNode station = bench.station(call, channel);
        String option = "?pid=" + HexFormat.of().withUpperCase().toHexDigits((byte) pid);
        this.pid = pid;
        this.outgoing = Peer.dialling(bench, station, "ax25:vhf/" + node + option);
        this.incoming = Peer.answering(bench, station, "ax25:" + call + option);
    }

    void send(Bytes packet) {
        incoming.send(pid, Bytes.EMPTY);
        current().send(pid, packet);
    }

    void hangUp() {
        current().hangUp();
    }

    /** All that the node has sent on the link. */
    List<Bytes> packets() {
        return current().messages().stream().map(Message::bytes).toList();
    }

    private Peer current() {
        return incoming.isConnected() ? incoming : outgoing;
    }
}
