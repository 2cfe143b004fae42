package radio.trellis.config.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radio.trellis.api.config.Problem;
import radio.trellis.config.internal.ini.Problems;
import radio.trellis.config.internal.plan.Plan;
import radio.trellis.config.internal.plan.Planner;
import radio.trellis.config.internal.plan.Setting;
import radio.trellis.config.internal.plan.Tolerance;

class ValidationTest {
    private static final String START = "[node]\ncall = N0NOD\n[port vhf]\ndriver = kiss-tcp\naddress = 8001\n";

    private final FakePlatform platform = new FakePlatform();

    /** Each row follows the five lines of START, with a slash for a line end. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        [port b]/driver=kiss-tcp/adress=1 | 8: unknown key 'adress'; did you mean 'address'?
        [port b]/drivr=kiss-tcp           | 7: unknown key 'drivr'; did you mean 'driver'?
        [port b]/driver=kiss-tpc          | 7: unknown driver 'kiss-tpc'; did you mean 'kiss-tcp'?
        [port b]/driver=kiss              | 7: unknown driver 'kiss'; the drivers are kiss-serial, kiss-tcp
        [port b]                          | 6: [port b] needs 'driver = ...'; the drivers are kiss-serial, kiss-tcp
        [port b]/driver=kiss-serial       | 6: [port b] needs 'device = ...'
        device = COM1                     | 6: unknown key 'device'; it is for the driver kiss-serial
        role = wide                       | 6: unknown key 'role'; it belongs in [aprs]
        full_duplex = yes                 | 6: unknown key 'full_duplex'; did you mean 'full-duplex'?
        [ax25]/section-name = x           | 7: unknown key 'section-name'; the keys of [ax25] are v20-peers
        Address = 8002                    | 6: 'address' is also set on line 5; keep one of them
        txdelay = 3s                      | 6: txdelay: '3s' is out of range: it must be from 0s to 2s 550ms
        txdelay = 300 | 6: txdelay: '300' is not a duration: give a number and a unit, such as 300ms, 30s, 10m or 2h
        bitrate = 9k6                     | 6: bitrate: '9k6' is not a whole number
        bitrate = 1200 # slow | 6: bitrate: '1200 # slow' is not a whole number (a comment after a value starts with ';')
        bitrate =                         | 6: 'bitrate' needs a value; remove the line for the default
        full-duplex = maybe               | 6: full-duplex: 'maybe' is not a switch: use yes or no
        description = "open               | 6: the value of 'description' has no closing quote
        description = “pasted”            | 6: the value of 'description' starts with a curly quote; use straight ones (")
        bitrate 1200                      | 6: expected 'key = value', a [heading], or a comment that starts with ';'
        [aprs/ports = vhf                 | 6: the heading has no closing ']'
        [arps]/ports = vhf                | 6: unknown section 'arps'; did you mean 'aprs'?
        [aprs vhf]                        | 6: [aprs] takes no name; remove 'vhf'
        [user]                            | 6: [user] needs a name: write [user NAME]
        [aprs]/ports = vfh                | 7: ports: unknown port 'vfh'; did you mean 'vhf'?
        [aprs]/ports =                    | 7: 'ports' needs a value
        [aprs]/ports=vhf/role=fillin      | 8: role: unknown choice 'fillin'; did you mean 'fill-in'?
        [aprs]/ports=vhf/max-hops=8       | 8: max-hops: '8' is out of range: it must be from 1 to 7
        [aprs]/ports=vhf/aliases=A,B,C    | 8: aliases: give at most 2 items
        [aprs]/ports=vhf/latitude=51,5    | 8: latitude: '51,5' is not a number such as 12 or -0.5
        [ax25 hf]                         | 6: [ax25 hf]: unknown port 'hf'; did you mean 'vhf'?
        [ax25 vhf]/window = 99999999999   | 7: window: '99999999999' is beyond the limit of 2147483647
        [NODE]/call = N0NOD               | 6: [node] is also on line 1; join the two
        [user q2usr-0]/password=a/[user Q2USR]/password=b | 8: [user Q2USR] is also on line 6; join the two, or give one another name
        """)
    void namesTheLineAndTheLikelyFix(String lines, String error) {
        assertEquals(List.of("f:" + error), errors(START + lines.replace('/', '\n')));
    }

    @Test
    void convertsEachValueToItsType() {
        Plan plan = Planner.plan("""
            [Node]
            CALL = n0nod-0
            alias =
            [port VHF]
            driver = KISS-TCP
            address = 8001
            txdelay = 0.25s
            full-duplex = ON
            [aprs]
            ports = Vhf,
            role = Fill-In
            aliases =
            latitude = -33.5
            [ax25 vhf]
            window = 7
            """, platform.schema(), platform::checks, Tolerance.NONE, new Problems("f"));

        assertEquals(
                Map.of(
                        "trellis.node", Map.of("call", "N0NOD"),
                        "trellis.port~vhf",
                                Map.of(
                                        "sectionName",
                                        "vhf",
                                        "sectionNumber",
                                        1,
                                        "driver",
                                        "KISS-TCP",
                                        "txdelay",
                                        250L,
                                        "fullDuplex",
                                        true),
                        "trellis.port.kiss-tcp~vhf", Map.of("sectionName", "vhf", "address", "127.0.0.1:8001"),
                        "trellis.aprs",
                                Map.of(
                                        "ports",
                                        List.of("vhf"),
                                        "role",
                                        "FILL_IN",
                                        "aliases",
                                        List.of(),
                                        "latitude",
                                        -33.5),
                        "trellis.ax25.named~vhf", Map.of("sectionName", "vhf", "window", 7)),
                plan.settings().stream().collect(Collectors.toMap(Setting::id, Setting::properties)));
    }

    @Test
    void reportsEveryErrorAtOnceInLineOrder() {
        assertEquals(
                List.of(
                        "f:1: 'alias' is in no section; put a heading such as [node] above it",
                        "f:3: call: 'n0call' is a placeholder; put your own callsign here",
                        "f:4: [aprs] needs 'ports = ...'",
                        "f:5: expected 'key = value', a [heading], or a comment that starts with ';'"),
                errors("alias = HILL\n[node]\ncall = n0call\n[aprs]\nwide\n"));
    }

    @Test
    void needsANodeSection() {
        assertEquals(
                List.of("f:1: there is no [node] section; add one, with 'call = ' and your callsign under it"),
                errors(""));
        assertEquals(List.of("f:1: unknown section 'nod'; did you mean 'node'?"), errors("[nod]"));
        assertEquals(1, errors("[code]\n").size());
    }

    @Test
    void neverEchoesAPassword() {
        platform.checks.put(
                "trellis.user",
                section -> section.reject(
                        "password", "'" + section.value("password").orElseThrow() + "' is too weak"));

        List<String> errors = errors("""
            [node]
            call = N0NOD
            sysop-password = hush
            sysop-pasword = hush
            sysop-password hush
            sysop-password = "hush
            [user Q2USR]
            password = hush
            """);

        assertEquals(5, errors.size());
        assertFalse(errors.toString().contains("hush"), errors::toString);
    }

    @Test
    void asksAPluginsCheckOnlyAboutWellFormedSections() {
        platform.checks.put(
                "trellis.port.kiss-tcp",
                section -> section.reject(
                        "address", section.name() + " of " + section.all("port").size()));

        assertEquals(
                List.of("f:5: vhf of 2", "f:6: [port b] needs 'address = ...'"),
                errors(START + "[port b]\ndriver = kiss-tcp"));
    }

    @Test
    void aCheckThatThrowsRejectsItsSection() {
        platform.checks.put("trellis.node", section -> {
            throw new IllegalStateException("oops");
        });

        assertEquals(
                List.of("f:1: the plugin sample could not check [node]: java.lang.IllegalStateException: oops"),
                errors(START));
    }

    @Test
    void aListInOnePairOfQuotesIsExplained() {
        assertEquals(
                List.of(
                        "f:7: ports: unknown port 'vhf, vhf'; the ports are vhf (the quotes make one item of it; leave them out)"),
                errors(
                        "[node]\ncall = N0NOD\n[port vhf]\ndriver = kiss-tcp\naddress = 8001\n[aprs]\nports = \"vhf, vhf\"\n"));
    }

    private List<String> errors(String text) {
        Problems problems = new Problems("f");
        Planner.plan(text, platform.schema(), platform::checks, Tolerance.NONE, problems);
        return problems.outcome(List.of()).errors().stream()
                .map(Problem::toString)
                .toList();
    }
}
