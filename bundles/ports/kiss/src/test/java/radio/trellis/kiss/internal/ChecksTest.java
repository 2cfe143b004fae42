package radio.trellis.kiss.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import radio.trellis.api.connection.Address;
import radio.trellis.testkit.Checks;

class ChecksTest {
    private static final String FIRST = "[port vhf]\ndriver = kiss-serial\ndevice = /dev/ttyUSB0\nspeed = 57600\n";
    private static final String SECOND = "[port uhf]\ndriver = kiss-serial\ndevice = /dev/ttyUSB0\n";

    @Test
    void portsOnOneTncNeedTheirOwnChannelsAndTheSameLine() {
        assertEquals(List.of(), port(FIRST + SECOND + "speed = 57600\nchannel = 1"));
        assertEquals(List.of(), port(FIRST + SECOND.replace("USB0", "USB1")));
        assertEquals(
                List.of(
                        "channel: port vhf already has channel 0 of this device; give each port its own 'channel'",
                        "speed: port vhf is on the same device, so 'speed' must be the same"),
                port(FIRST + SECOND));
    }

    @Test
    void anAddressIsTheSameHoweverItIsWrittenAndABadOneIsLeftToItsOwnSection() {
        String second = "\n[port b]\ndriver = kiss-tcp\naddress = 127.0.0.1:8001";
        assertEquals(
                1, port("[port a]\ndriver = KISS-TCP\naddress = 8001" + second).size());
        assertEquals(List.of(), port("[port a]\ndriver = kiss-tcp\naddress = nonsense" + second));
    }

    @Test
    void whatATncCannotDoIsRefused() {
        assertEquals(List.of("channel: SMACK has only channels 0 to 7"), port(FIRST + "checksum = smack\nchannel = 8"));
        assertTrue(port(FIRST + "tnc = kenwod").get(0).contains("tm-d710"));
        assertTrue(port(FIRST + "startup = KISS ON\\r").get(0).startsWith("startup: "));
        assertTrue(port(FIRST + "startup = wait 2h").get(0).contains("one minute"));
    }

    @Test
    void aServerBeyondLoopbackNeedsAnAllowListAndItsOwnAddress() {
        String open = "[kiss-server vhf]\nlisten = 0.0.0.0:8101\n";
        assertTrue(Checks.problems(new KissServerCheck(), open).get(0).startsWith("listen: anybody"));
        assertEquals(List.of(), Checks.problems(new KissServerCheck(), open + "allow = 192.0.2.0/24"));
        assertTrue(Checks.problems(
                        new KissServerCheck(),
                        "[kiss-server a]\nlisten = 8101\n[kiss-server b]\nlisten = 127.0.0.1:8101")
                .get(0)
                .contains("already listens there"));
    }

    @Test
    void aSectionIsReadWithItsDefaults() {
        Address tnc = Address.parse("tcp:127.0.0.1:8001");
        assertEquals(KissSettings.defaults("vhf", tnc), KissSettings.read(Map.of("sectionName", "vhf"), tnc, 0));
    }

    private static List<String> port(String text) {
        return Checks.problems(new PortCheck(), text);
    }
}
