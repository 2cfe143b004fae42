package radio.trellis.runtime.importer;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static radio.trellis.runtime.importer.Imports.convert;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Where a file means something else than it seems to. Each case follows the other program's own parser. */
class DialectsTest {
    private static final String BPQ = "NODECALL=N0NOD\n";
    private static final String TNC = "PORT\nTYPE=ASYNC\nCOMPORT=/dev/ttyUSB0\nENDPORT\n";
    private static final String APRX =
            "mycall N0NOD\n<interface>\ntcp-device tnc 8001 KISS\ntx-ok true\n</interface>\n";

    private final Path folder;

    DialectsTest(@TempDir Path folder) {
        this.folder = folder;
    }

    @Test
    void aBpqCommentDoesNotEndOnItsOwnLineUnlessNothingElseEndsIt() throws IOException {
        Importer.Result hidden = convert(folder, BPQ + "/* old */\nNODEALIAS=HILL\n*/\n");
        assertFalse(hidden.configuration().contains("HILL"));
        assertEquals(List.of("old:2: note: as in BPQ, this comment runs to line 4"), hidden.report());
        gives(BPQ + "/* old */\nNODEALIAS=HILL\n", "alias = HILL");
    }

    @Test
    void aBpqTextEndsAtAnyStarInTheFirstColumn() throws IOException {
        assertEquals(
                Map.of("info.txt", "Hi\n ***** box *****\n"),
                convert(folder, BPQ + "INFOMSG:\n; say\n\nHi\n ***** box *****\n*\nNODEALIAS=HILL\n")
                        .texts());
        assertEquals(
                Map.of("info.txt", "Hi\n", "welcome.txt", "Hello\n"),
                convert(folder, BPQ + " INFOMSG:\n Hi\n ***\nCTEXT:\nHello\n***\n")
                        .texts());
    }

    @Test
    void aBpqPortKeepsItsNumberAcrossAGap() throws IOException {
        String text = convert(folder, BPQ + TNC.replace("TYPE", "PORTNUM=3\nTYPE") + "PORT\nPORTNUM=9\nDRIVER=Telnet\n")
                .configuration();
        assertEquals(
                List.of(
                        "[port p1]",
                        "driver = loopback",
                        "[port p2]",
                        "driver = loopback",
                        "[port p3]",
                        "driver = kiss-serial"),
                text.lines().filter(line -> line.matches("\\[port.*|driver.*")).toList());
    }

    @Test
    void olderBpqApplicationsAndDriversAreRead() throws IOException {
        gives(
                BPQ + "LINMAIL\nAPPLICATIONS=BBS,,DX/C 1 N0DX\nBBSCALL=N0NOD-2\n" + TNC,
                "[mail]\ncall = N0NOD-2\n",
                "[alias DX]\ncommand = C p1 N0DX\n");
        gives(BPQ + "PORT\nDRIVER=BPQtoAGW\nIOADDR=1F41\nCHANNEL=B\n", "address = 127.0.0.1:8001\nchannel = 1\n");
        gives(BPQ + "PORT\nDRIVER=KISSHF\nCONFIG\nADDR tnc 8105\n", "driver = kiss-tcp\naddress = tnc:8105\n");
        gives(BPQ + "APPLICATION 1,WX,ATTACH 9 wx.local 23\n", "address = tcp:wx.local:23\nsend-call = no\n");
    }

    @Test
    void whatBpqKeptOffTheInternetStaysOffIt() throws IOException {
        String aprs = BPQ + TNC + "APRSDIGI\nISHost=server\nAPRSPath 1=\nGatedPath 1=APRS,WIDE1-1\n";
        gives(aprs, "transmit = p1\nvia = WIDE1-1\nports = p1\n");
        assertFalse(convert(folder, aprs + "Digimap 1=1\n").configuration().contains("[igate]"));
        assertFalse(convert(folder, aprs + "RXOnly\n").configuration().contains("transmit"));
    }

    @Test
    void aRestrictionThatIsLostIsSaidToBe() throws IOException {
        assertEquals(
                List.of("old:4: VALIDCALLS: not carried over: " + Bpq.OPEN_TO_ALL),
                convert(folder, BPQ + "PORT\nTYPE=ASYNC\nVALIDCALLS=N0FAR\nL3ONLY=0\n")
                        .report());
    }

    @Test
    void aDireWolfKissPortForOneChannelCallsItChannelZero() throws IOException {
        gives(
                "MYCALL N0NOD\nACHANNELS 2\nKISSPORT 7001 1\n",
                "[port p1]\ndriver = kiss-tcp\naddress = 127.0.0.1:8001\nsend-parameters = no\nchannel = 0\n",
                "[port p2]\ndriver = kiss-tcp\naddress = 127.0.0.1:7001\nsend-parameters = no\nchannel = 0\n");
        gives("MYCALL N0NOD\nKISSPORT 0\nAGWPORT 7000\n", "driver = agwpe\naddress = 127.0.0.1:7000\n");
    }

    @Test
    void quotesAndEscapesAreReadAsEachProgramDoes() throws IOException {
        gives("MYCALL N0NOD\nCBEACON info=\"\"\"Caf\\xc3\\xa9\"\" net\"\n", "text = \"\"\"Café\"\" net\"\n");
        gives(APRX + "<beacon>\nbeacon timefix for N0NOD-3 raw '>it\\'s up'\n", "call = N0NOD-3\ntext = >it's up\n");
    }

    @Test
    void twoDoubleQuotesWithinSingleOnesStayTwo() {
        assertEquals(List.of("raw", "a \"\" b"), Words.split("raw 'a \"\" b'"));
    }

    @Test
    void anAprxDigipeaterKeepsItsOwnDefaults() throws IOException {
        gives(
                APRX + "<digipeater>\ntransmit $mycall\n<source>\nsource $mycall\n",
                "max-hops = 4\nprefixes = WIDE, TRACE, RELAY\naliases = RELAY, WIDE, TRACE\n");
    }

    @Test
    void theFirstOfTwoIniLinesCounts() throws IOException {
        Importer.Result result = convert(folder, "[DIGIPLEX]\nCALLSIGN=N0ONE\nCALLSIGN=N0TWO\n");
        assertTrue(result.configuration().contains("call = N0ONE\n"));
        assertEquals(List.of("old:3: CALLSIGN: not carried over: only the first counts, at old:2"), result.report());
    }

    private void gives(String old, String... parts) throws IOException {
        String configuration = convert(folder, old).configuration();
        for (String part : parts) {
            assertTrue(configuration.contains(part), configuration);
        }
    }
}
