package radio.trellis.suite.harness;

import java.nio.file.Files;
import java.nio.file.Path;

/** A Dire Wolf whose sound card is an {@link AudioLoop}. It serves as a KISS or AGWPE TNC, or as a distant station. */
public final class DireWolf {
    private final TestBed bed;
    private final int kissPort = Loopback.freePort();
    private final int agwpePort = Loopback.freePort();
    private final Program program;
    private final SoundCard soundCard;

    DireWolf(TestBed bed, String call, AudioLoop.Modem modem, String settings) {
        this.bed = bed;
        Path folder = bed.folder("direwolf");
        ProcessBuilder builder = new ProcessBuilder(Peers.debian("direwolf"), "-t", "0", "-q", "hd", "-c", "dw.conf");
        soundCard = bed.add(new SoundCard(bed, folder));
        Unchecked.run(() -> Files.writeString(
                folder.resolve("dw.conf"),
                String.join(
                        "\n",
                        "ADEVICE stdin file:" + SoundCard.OUTPUT + ",raw",
                        "ARATE " + modem.sampleRate(),
                        "MYCALL " + call,
                        "MODEM " + modem.bitrate() + " G3RUH",
                        "TXDELAY " + modem.txDelay().toMillis() / 10,
                        "KISSPORT " + kissPort,
                        "AGWPORT " + agwpePort,
                        // With fewer tries of SABME, lost answers make it reset the link with a SABM.
                        "RETRY 15\nMAXV22 15",
                        "PACLEN 256\nEMAXFRAME 63\nPERSIST 255\nSLOTTIME 1\nTXTAIL 1\nFIX_BITS 0",
                        settings,
                        "")));
        program = bed.start(
                "direwolf",
                builder.directory(folder.toFile())
                        .redirectInput(folder.resolve(SoundCard.INPUT).toFile()));
    }

    public String kissAddress() {
        return Loopback.address(kissPort);
    }

    public String agwpeAddress() {
        return Loopback.address(agwpePort);
    }

    /** A new program on Dire Wolf's own AX.25, with a callsign registered. Dire Wolf takes three at most. */
    public AgwpeClient client(String call) {
        return bed.agwpe(agwpePort).register(0, call);
    }

    /** Its output shows every frame, and each link with its version. */
    public Program program() {
        return program;
    }

    SoundCard soundCard() {
        return soundCard;
    }
}
