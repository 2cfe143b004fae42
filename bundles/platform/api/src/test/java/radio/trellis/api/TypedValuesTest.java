package radio.trellis.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.AllowList;
import radio.trellis.api.time.Durations;

/** The values that sysops type. */
class TypedValuesTest {
    @Test
    void callsigns() {
        assertEquals(new Callsign("N0NOD", 7), Callsign.parse(" n0nod-07 "));
        assertEquals("N0NOD", Callsign.parse("N0NOD-0").toString());
        assertTrue(Callsign.parse("nocall-1").isPlaceholder());
        for (String bad : List.of("", "N0NOD-16", "TOOLONG", "N0 NOD", "N0NOD-", "\u00c5A1A", "#")) {
            assertEquals(Optional.empty(), Callsign.tryParse(bad), bad);
        }
    }

    @Test
    void durations() {
        assertEquals(Duration.ofMillis(300), Durations.parse("300ms"));
        assertEquals(Duration.ofMinutes(90), Durations.parse("1H 30 min"));
        assertEquals(Duration.ofMillis(1500), Durations.parse("1.5s"));
        assertEquals("2h 5m", Durations.format(Duration.ofSeconds(7530)));
        assertEquals("1h", Durations.format(Duration.ofSeconds(3610)));
        assertEquals("0s", Durations.format(Duration.ZERO));
        for (String bad : List.of("", "30", "-1s", "5 parsecs", "1s 2", "999999999d")) {
            assertThrows(IllegalArgumentException.class, () -> Durations.parse(bad), bad);
        }
    }

    @Test
    void endpoints() {
        assertEquals(new Endpoint("127.0.0.1", 8001), Endpoint.parse("8001"));
        assertEquals("[::1]:8001", Endpoint.parse("[::1]:8001").toString());
        assertTrue(Endpoint.parse("LocalHost:1").isLoopback());
        assertFalse(Endpoint.parse("127.0.0.1.example:1").isLoopback());
        for (String bad : List.of("tnc", "tnc:0", "tnc:65536", "a b:1")) {
            assertThrows(IllegalArgumentException.class, () -> Endpoint.parse(bad), bad);
        }
    }

    @Test
    void addresses() {
        Address address = Address.parse("AX25:vhf/n0bbs-1?Via=N0DIG,N0TWO&from=N0USR");

        assertEquals("ax25:vhf/n0bbs-1?from=N0USR&via=N0DIG,N0TWO", address.toString());
        assertEquals(Optional.of("vhf"), address.place());
        assertEquals(Optional.of(Callsign.parse("N0BBS-1")), address.callsign());
        assertEquals(Optional.empty(), Address.parse("serial:/dev/ttyS0").callsign());
        for (String bad : List.of("N0BBS", "ax25:", "ax25:N0BBS?via", "ax25:N0\u001bBBS")) {
            assertThrows(IllegalArgumentException.class, () -> Address.parse(bad), bad);
        }
    }

    @Test
    void allowLists() {
        AllowList list = AllowList.parse(List.of("192.0.2.0/25", "198.51.100.7", "2001:db8::/32"));

        for (String host : List.of("192.0.2.127", "198.51.100.7", "[2001:db8::9]", "127.0.0.1")) {
            assertTrue(list.admits(Address.parse("tcp:" + host + ":1")), host);
        }
        for (String host : List.of("192.0.2.128", "198.51.100.8", "[2001:db9::9]")) {
            assertFalse(list.admits(Address.parse("tcp:" + host + ":1")), host);
        }
        for (String bad : List.of("gateway.example", "192.0.2.0/33", "192.0.2.256")) {
            assertThrows(IllegalArgumentException.class, () -> AllowList.parse(List.of(bad)), bad);
        }
    }
}
