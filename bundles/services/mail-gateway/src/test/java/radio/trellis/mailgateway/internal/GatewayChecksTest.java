package radio.trellis.mailgateway.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;
import radio.trellis.api.config.SectionCheck;
import radio.trellis.testkit.Checks;

class GatewayChecksTest {
    private static final String GATEWAY = "[mail]\n[mail-gateway]\n";
    private static final String FETCH = "[mail-route a]\nprotocol = POP3\naddress = tcp:127.0.0.1:995\n";

    @Test
    void fetchingMustBeSwitchedOnWithAList() {
        assertEquals(List.of("protocol"), keys(new GatewayChecks.OfRoute(), GATEWAY + FETCH));
        assertEquals(List.of(), keys(new GatewayChecks.OfRoute(), GATEWAY + "internet-to-radio = Yes\n" + FETCH));
        assertEquals(
                List.of("internet-to-radio"), keys(new GatewayChecks.OfGateway(), GATEWAY + "internet-to-radio = on"));
        assertEquals(
                List.of(), keys(new GatewayChecks.OfGateway(), GATEWAY + "internet-to-radio = on\naccept-from = *"));
    }

    @Test
    void eachMistakeIsPinnedToItsKey() {
        assertEquals(
                List.of("smtp", "pop3", "domain", "senders"),
                keys(
                        new GatewayChecks.OfGateway(),
                        "[mail-gateway]\nsmtp = 25\npop3 = 25\ndomain = a b\nsenders = N*R"));
        String relay = GATEWAY + "[mail-route a]\nprotocol = smtp\n";
        assertEquals(List.of("address"), keys(new GatewayChecks.OfRoute(), relay + "address = ax25:vhf/N0BBS"));
        assertEquals(
                List.of("options"), keys(new GatewayChecks.OfRoute(), relay + "address = tcp:25\noptions = tls=maybe"));
    }

    private static List<String> keys(SectionCheck check, String text) {
        return Checks.problems(check, text).stream()
                .map(problem -> problem.split(":", 2)[0])
                .toList();
    }
}
