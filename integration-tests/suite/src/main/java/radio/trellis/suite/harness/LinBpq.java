package radio.trellis.suite.harness;

import java.nio.file.Files;
import java.nio.file.Path;
import radio.trellis.api.common.Callsign;

/**
 * A LinBPQ node, whose program is named by {@link #VARIABLE}. Its map reporting is off. It has an AGWPE server, and
 * callers to SSID 1 of its callsign reach {@link #application()}.
 */
public final class LinBpq {
    public static final String VARIABLE = "TRELLIS_LINBPQ";

    private static final String LINK_KEYS = "FRACK=3000\nRESPTIME=200\nRETRIES=20\nMAXFRAME=7\nPACLEN=256\n";

    private final String applicationCall;
    private final Program program;
    private final AgwpeClient application;

    /**
     * Starts one.
     *
     * @param settings the rest of its {@code bpq32.cfg}: keys of the node, then its ports and routes
     */
    public LinBpq(TestBed bed, String call, String settings) {
        this(bed, bed.folder("linbpq"), call, settings);
    }

    /** The same in a folder that has more of its files. */
    public LinBpq(TestBed bed, Path folder, String call, String settings) {
        int agwpePort = Loopback.freePort();
        applicationCall = Callsign.parse(call).withSsid(1).toString();
        Unchecked.run(() -> Files.writeString(
                folder.resolve("bpq32.cfg"), """
                SIMPLE
                NODECALL=%s
                IDINTERVAL=0
                BTINTERVAL=0
                LOCATOR=NONE
                EnableM0LTEMap=0
                ENABLEOARCAPI=0
                NODEMAPSERVER=127.0.0.1
                CHATMAPSERVER=127.0.0.1
                AGWPORT=%d
                AGWSESSIONS=10
                AGWMASK=1
                APPLICATION 1,APP,,%s
                %s
                """.formatted(call, agwpePort, applicationCall, settings)));
        ProcessBuilder builder = new ProcessBuilder("stdbuf", "-oL", Peers.fetched(VARIABLE));
        // Quirk: it looks up one host name whatever its configuration says. This keeps the query from being sent.
        builder.environment().put("RES_OPTIONS", "attempts:0");
        program = bed.start("linbpq", builder.directory(folder.toFile()));
        application = bed.agwpe(agwpePort).register(0, applicationCall);
    }

    /** A PORT block on a hub, with more keys. It is a serial port, since LinBPQ waits 10 s before it uses TCP. */
    public static String kissPort(TestBed bed, KissHub hub, String keys) {
        Path device = bed.folder("tnc").resolve("tty");
        bed.serialTnc(device, hub);
        return "PORT\nID=KISS\nTYPE=ASYNC\nPROTOCOL=KISS\nCOMPORT=" + device + "\nSPEED=115200\n" + LINK_KEYS + keys
                + "\nENDPORT\n";
    }

    /** A PORT block for AXUDP to one neighbour, which also gets broadcasts, with more keys. */
    public static String axudpPort(int port, String neighbour, int neighbourPort, String keys) {
        return "PORT\nID=AXUDP\nDRIVER=BPQAXIP\n" + LINK_KEYS + keys + "\nCONFIG\nUDP " + port
                + "\nBROADCAST NODES\nMAP " + neighbour + " 127.0.0.1 UDP " + neighbourPort + " B\nENDPORT\n";
    }

    /** The program that is attached to it as SSID 1. Its own calls are AX.25 v2.0. */
    public AgwpeClient application() {
        return application;
    }

    /** A session at its node prompt. There, {@code NC 1 CALL} connects with XID first. */
    public Dialogue prompt() {
        return application.connect(0, applicationCall, "SWITCH");
    }

    public Program program() {
        return program;
    }
}
