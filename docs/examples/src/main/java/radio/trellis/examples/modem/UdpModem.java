package radio.trellis.examples.modem;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.port.DriverLink;
import radio.trellis.api.port.PortDriver;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.socket.DatagramListener;
import radio.trellis.api.socket.UdpSocket;

/** A port driver for a software modem on this computer that takes and gives one frame per UDP datagram. */
public final class UdpModem implements Service, PortDriver, DatagramListener {
    private final InetSocketAddress modem;
    private final DriverLink link;
    private final UdpSocket socket;

    public UdpModem(Scope scope, String port, int listenPort, int modemPort) {
        modem = new InetSocketAddress(InetAddress.getLoopbackAddress(), modemPort);
        link = scope.ports().attach(port, this);
        socket = scope.bindUdp(new Endpoint(modem.getAddress().getHostAddress(), listenPort), this);
    }

    @Override
    public void bound() {
        link.up("modem on UDP port " + modem.getPort());
    }

    @Override
    public void unbound(String reason) {
        link.down(reason);
    }

    @Override
    public void transmit(Bytes frame, int ticket) {
        socket.send(frame, modem);
    }

    @Override
    public void received(Bytes datagram, InetSocketAddress from) {
        if (from.equals(modem)) {
            link.received(datagram);
        } else {
            link.badInput("a datagram from " + from + ", which is not the modem");
        }
    }
}
