package radio.trellis.rose.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import radio.trellis.testkit.Checks;

class SysopTest {
    private static final String ROSE = "[rose]\naddress = 3100201001\ncall = N0NOD-3\n";
    private static final String EAST = "[rose-neighbour east]\nport = uhf\ncall = N0FAR-3\n";

    @Test
    void mistakesInTheSectionsAreNamed() {
        assertEquals(List.of(), Checks.problems(new RoseCheck(), ROSE + "user-call = N0NOD-4\nuser-ports = vhf"));
        assertEquals(List.of(), Checks.problems(new NeighbourCheck(), ROSE + EAST + "routes = 3100609, 2"));
        assertEquals(
                List.of(
                        "address: '201001' is not a ROSE address: use ten digits, such as 3100609010",
                        "user-call: users choose a mode by callsign, so N0NOD-3 cannot stand for two",
                        "ip-call: no user can reach N0NOD-5 until user-ports names a port"),
                Checks.problems(new RoseCheck(), ROSE + "address = 201001\nuser-call = n0nod-3\nip-call = N0NOD-5"));
        assertEquals(
                List.of(
                        "call: a neighbour needs a [rose] section, with this switch's address and call",
                        "routes: '31*' is not the first 1 to 10 digits of an address, such as 3100609",
                        "call: [rose-neighbour east] has the same port and call"),
                Checks.problems(new NeighbourCheck(), EAST + EAST.replace("east", "again") + "routes = 31*"));
    }

    @Test
    void thePromptListsRoutesNeighboursUsersAndCauses() {
        Line line = new Line(1, 0);
        line.east.echoAt("call:N0BBS");
        line.west.node.dial(Line.TO_BBS).awaitOpen();
        line.west.node.dial("rose:609999").awaitClose();

        Map.of(
                        "", "3100609 n0bbb-3",
                        "r 201001", "3100201 n0aaa-3 up",
                        "n", "n0bbb-3 trunk1/N0BBB-3 1 up",
                        "users", "1 3100201001/N0AAA 3100609010/N0BBS n0aaa-3 #50 n0bbb-3 #50 connected",
                        "causes", "clear 3100201001/N0AAA to 3100609999/NODE n0bbb-3 #49 0D00 - No Route")
                .forEach((typed, expected) -> {
                    String answer = line.middle.ask(running -> String.join("\n", RoseCommand.answer(running, typed)));
                    assertTrue(answer.replaceAll(" +", " ").contains(expected), answer);
                });
        assertThrows(IllegalArgumentException.class, () -> line.middle.ask(running -> running.routes("2080175502")));
        assertThrows(IllegalArgumentException.class, () -> line.middle.ask(running -> running.clear(99)));
    }
}
