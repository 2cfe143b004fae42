package radio.trellis.netrom.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;
import radio.trellis.api.monitor.FrameDecoder;
import radio.trellis.api.monitor.MonitoredFrame;
import radio.trellis.api.text.AirText;
import radio.trellis.netrom.internal.wire.ConnectAck;
import radio.trellis.netrom.internal.wire.ConnectRequest;
import radio.trellis.netrom.internal.wire.Datagram;
import radio.trellis.netrom.internal.wire.Names;
import radio.trellis.netrom.internal.wire.NodesBroadcast;
import radio.trellis.netrom.internal.wire.Opcode;
import radio.trellis.netrom.internal.wire.Probe;
import radio.trellis.netrom.internal.wire.RecordRoute;
import radio.trellis.netrom.internal.wire.Rip;

/** Explains NET/ROM and INP3 to the monitor. */
@Component
public final class NetromDecoder implements FrameDecoder {
    private static final List<Map.Entry<Integer, String>> FLAGS = List.of(
            Map.entry(Datagram.CHOKE, " choke"),
            Map.entry(Datagram.NAK, " nak"),
            Map.entry(Datagram.MORE, " more"),
            Map.entry(Datagram.COMPRESSED, " compressed"));

    @Override
    public List<String> describe(MonitoredFrame frame) throws MalformedException {
        Bytes bytes = frame.information();
        if (frame.pid() != Pid.NETROM) {
            return List.of();
        }
        if (frame.frame().destination().equals(Names.NODES)) {
            return broadcast(NodesBroadcast.decode(bytes));
        }
        if (Rip.isRif(bytes)) {
            return Stream.concat(
                            Stream.of("INP3 routes"),
                            Rip.decodeRif(bytes).stream().map(NetromDecoder::rip))
                    .toList();
        }
        Datagram datagram = Datagram.decode(bytes);
        String flags = FLAGS.stream()
                .filter(flag -> datagram.has(flag.getKey()))
                .map(Map.Entry::getValue)
                .collect(Collectors.joining());
        String heading = "NET/ROM " + datagram.origin() + ">" + datagram.destination() + " ttl=" + datagram.ttl() + " "
                + content(datagram) + flags;
        boolean text = datagram.opcode() == Opcode.INFORMATION
                && !datagram.destination().equals(Names.PROBE)
                && !datagram.has(Datagram.COMPRESSED)
                && !datagram.body().isEmpty();
        return text ? List.of(heading, AirText.display(datagram.body())) : List.of(heading);
    }

    private static List<String> broadcast(NodesBroadcast broadcast) {
        List<String> lines =
                new ArrayList<>(List.of((broadcast.poll() ? "NODES poll from " : "NODES from ") + broadcast.alias()));
        broadcast
                .entries()
                .forEach(entry -> lines.add(Names.label(entry.alias(), entry.call()) + " via " + entry.neighbour()
                        + " quality=" + entry.quality()));
        if (broadcast.damaged() > 0) {
            lines.add(broadcast.damaged() + " damaged entries");
        }
        return lines;
    }

    private static String rip(Rip rip) {
        return Names.label(rip.alias(), rip.call())
                + (rip.isWithdrawal() ? " withdrawn" : " hops=" + rip.hops() + " time=" + rip.time() * 10 + "ms");
    }

    private static String content(Datagram datagram) throws MalformedException {
        if (datagram.destination().equals(Names.PROBE)) {
            Probe probe = Probe.decode(datagram.body());
            return "probe " + probe.serial() + " from " + probe.alias() + " " + probe.software();
        }
        if (datagram.destination().equals(Names.KEEPALIVE)) {
            return "keepalive";
        }
        String circuit = " circuit=" + number(datagram.circuit());
        return switch (datagram.opcode()) {
            case CONNECT_REQUEST, CONNECT_TO_SERVICE ->
                "connect" + circuit + request(ConnectRequest.decode(datagram.body()));
            case CONNECT_ACK ->
                datagram.has(Datagram.CHOKE)
                        ? "refused" + circuit
                        : "connect ack" + circuit + " own=" + number(datagram.sequence()) + " window="
                                + ConnectAck.decode(datagram.body()).window();
            case DISCONNECT_REQUEST -> "disconnect" + circuit;
            case DISCONNECT_ACK -> "disconnect ack" + circuit;
            case INFORMATION -> "info" + circuit + " S" + datagram.sendNumber() + " R" + datagram.nextExpected();
            case INFORMATION_ACK -> "info ack" + circuit + " R" + datagram.nextExpected();
            case RESET -> "reset" + circuit;
            case EXTENSION, UNKNOWN ->
                RecordRoute.matches(datagram) ? "record route " + RecordRoute.decode(datagram) : "extension" + circuit;
        };
    }

    private static String request(ConnectRequest request) {
        return " window=" + request.window() + " user=" + request.user() + " node=" + request.node()
                + (request.offersCompression() ? " offers compression" : "");
    }

    private static String number(int circuit) {
        return (circuit >> 8) + "/" + (circuit & 0xFF);
    }
}
