package radio.trellis.shell.console;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class CommandHistoryTest {
    @Test
    void leavesOutPasswords() {
        CommandHistory history = new CommandHistory();
        history.add("user:add N0USR secret");
        history.add("user:list");
        history.add("node:ports; ADD N0USR secret 255");
        history.add("user:password N0USR secret");
        history.add("config:set node sysop-password=secret");
        history.add("config:set port vhf address=127.0.0.1:8001");
        List<String> kept = new ArrayList<>();
        history.forEach(entry -> kept.add(entry.line()));
        assertEquals(List.of("user:list", "config:set port vhf address=127.0.0.1:8001"), kept);
    }
}
