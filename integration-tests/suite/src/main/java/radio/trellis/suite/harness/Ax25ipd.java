package radio.trellis.suite.harness;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** An ax25ipd, as an AXUDP tunnel whose other side is a {@link KissHub}. */
public final class Ax25ipd {
    private Ax25ipd() {}

    /** Starts one that listens on a UDP port and sends every frame from the hub to another. */
    public static Program start(TestBed bed, KissHub hub, int port, int peerPort) {
        Path folder = bed.folder("ax25ipd");
        Unchecked.run(() -> Files.writeString(folder.resolve("ax25ipd.conf"), """
                socket udp %d
                mode tnc
                device /dev/ptmx
                speed 115200
                loglevel 2
                broadcast NODES-0 QST-0
                route N0NOD-0 127.0.0.1 udp %d bd
                """.formatted(port, peerPort)));
        Program program = bed.debian(folder, "stdbuf", "-oL", Peers.debian("ax25ipd"), "-f", "-c", "ax25ipd.conf");
        bed.socat(program.awaitOutput(Pattern.compile("/dev/pts/\\d+(?=\\s)")) + ",rawer", hub);
        return program;
    }
}
