package radio.trellis.shell.internal;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.felix.service.command.Descriptor;
import org.apache.felix.service.command.Parameter;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.admin.ConnectionStatus;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.Hop;
import radio.trellis.api.port.Heard;
import radio.trellis.api.port.Port;
import radio.trellis.api.port.PortCounters;
import radio.trellis.api.shell.CommandArguments;
import radio.trellis.api.text.AirText;
import radio.trellis.api.text.Table;
import radio.trellis.api.time.Durations;

/** The commands that show and work the ports and links. */
@Component(
        service = NodeCommands.class,
        property = {
            "osgi.command.scope=node",
            "osgi.command.function=disconnect",
            "osgi.command.function=heard",
            "osgi.command.function=links",
            "osgi.command.function=ports",
            "osgi.command.function=send"
        })
public final class NodeCommands {
    private final Supervisor node;

    @Activate
    public NodeCommands(@Reference Supervisor node) {
        this.node = node;
    }

    @Descriptor("List the ports, with their counters and state")
    public Table ports() {
        Table table = new Table(
                "#", "Port", "Driver", "Call", "Bit/s", "Received", "Sent", "Queued", "Bad", "Dropped", "State");
        for (Port port : node.ports()) {
            PortCounters counters = port.counters();
            table.add(
                    port.number(),
                    port.name(),
                    port.driver(),
                    port.call().map(Callsign::toString).orElse("-"),
                    port.channel().isWire() ? "wire" : port.channel().bitrate(),
                    counters.framesReceived(),
                    counters.framesSent(),
                    port.queued(),
                    counters.badInput(),
                    counters.dropped(),
                    port.state());
        }
        return table;
    }

    @Descriptor("List the stations heard, latest first")
    public Table heard(@Descriptor("only on these ports") String... port) {
        List<Port> ports = port.length == 0
                ? node.ports()
                : Stream.of(port)
                        .map(name -> CommandArguments.port(node.ports(), name))
                        .distinct()
                        .toList();
        Table table = new Table("Call", "Port", "Frames", "Last", "First", "Via");
        ports.stream()
                .flatMap(each -> each.heard().stream().map(heard -> Map.entry(each.name(), heard)))
                .sorted(Comparator.comparingLong(entry -> -entry.getValue().lastAt()))
                .forEach(entry -> {
                    Heard heard = entry.getValue();
                    table.add(
                            heard.call(),
                            entry.getKey(),
                            heard.frames(),
                            age(node, heard.lastAt()) + " ago",
                            age(node, heard.firstAt()) + " ago",
                            heard.via().stream().map(Callsign::toString).collect(Collectors.joining(",")));
                });
        return table;
    }

    @Descriptor("List the connections, on every network")
    public Table links() {
        Table table = new Table("Id", "Service", "Local", "Way", "Peer", "State", "Age", "Received", "Sent", "Unacked");
        for (ConnectionStatus link : node.connections()) {
            table.add(
                    link.id(),
                    link.service(),
                    link.local(),
                    link.incoming() ? "in" : "out",
                    link.peer(),
                    link.phase().name().toLowerCase(Locale.ROOT),
                    age(node, link.since()),
                    link.bytesReceived(),
                    link.bytesSent(),
                    link.outstanding());
        }
        return table;
    }

    @Descriptor("End a connection")
    public String disconnect(
            @Descriptor("an id from node:links, or a peer's callsign or address for all its connections") String call) {
        StringJoiner ended = new StringJoiner("\n");
        for (ConnectionStatus link : node.connections()) {
            if (isNamed(link, call) && node.disconnect(link.id())) {
                ended.add("Disconnected " + AirText.display(link.peer().toString()));
            }
        }
        if (ended.length() == 0) {
            throw new IllegalArgumentException("there is no connection '" + call + "'; node:links lists them");
        }
        return ended.toString();
    }

    @Descriptor("Send one UI frame")
    public String send(
            @Descriptor("digipeaters, such as WIDE1-1,WIDE2-1") @Parameter(names = "--via", absentValue = "")
                    String via,
            @Descriptor("the source; by default the port's call") @Parameter(names = "--from", absentValue = "")
                    String call,
            @Descriptor("in hexadecimal; by default F0") @Parameter(names = "--pid", absentValue = "F0") String pid,
            String port,
            @Descriptor("such as CQ or APRS") String destination,
            @Descriptor("sent as it is, with no line end added") String... text) {
        Port out = CommandArguments.port(node.ports(), port);
        Callsign source = call.isEmpty()
                ? out.call().orElseThrow(() -> new IllegalStateException("the node has no callsign"))
                : Callsign.parse(call);
        if (source.isPlaceholder()) {
            throw new IllegalArgumentException(source + " is a placeholder, and nothing is sent under it");
        }
        if (text.length > 0 && text[0].matches("--[a-z]+")) {
            throw new IllegalArgumentException("unknown option '" + text[0] + "'; see 'help node:send'");
        }
        Frame frame = Frame.ui(
                Callsign.parse(destination),
                source,
                Hop.unused(
                        CommandArguments.list(via).stream().map(Callsign::parse).toList()),
                CommandArguments.pid(pid),
                Bytes.utf8(String.join(" ", text)));
        if (frame.encode().length() > Port.MAX_FRAME) {
            throw new IllegalArgumentException("a frame has at most " + Port.MAX_FRAME + " bytes");
        }
        if (!out.transmit(frame)) {
            throw new IllegalStateException("not sent: port " + out.name()
                    + (out.state().up() ? " only listens, or its queue is full" : " is " + out.state()));
        }
        return "Queued " + frame.header() + " on " + out.name();
    }

    /** The time since a moment on the node's clock, in whole seconds. */
    static String age(Supervisor node, long since) {
        return Durations.format(Duration.ofSeconds(TimeUnit.NANOSECONDS.toSeconds(node.now() - since)));
    }

    private static boolean isNamed(ConnectionStatus link, String name) {
        Address peer = link.peer();
        String station = peer.target().substring(peer.target().lastIndexOf('/') + 1);
        return Stream.of(Long.toString(link.id()), station, peer.toString(), peer.scheme() + ":" + peer.target())
                .anyMatch(name::equalsIgnoreCase);
    }
}
