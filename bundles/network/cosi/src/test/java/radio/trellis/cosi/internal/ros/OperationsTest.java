package radio.trellis.cosi.internal.ros;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.cosi.ber.Ber;

class OperationsTest {
    private final List<String> seen = new ArrayList<>();
    private final Operations operations = new Operations(
            apdu -> seen.add(apdu.encode().toHex()),
            (operation, argument) -> Ber.integer(argument.asInteger() + 1),
            cause -> {});

    private void receive(String... apdus) throws MalformedException {
        for (String hex : apdus) {
            operations.receive(Ber.decode(Bytes.hex(hex)));
        }
    }

    @Test
    void eachFaultGetsItsOwnReject() throws MalformedException {
        receive("a900", "a100", "a1080201010201010500", "a203020109", "a400");
        assertEquals(List.of("a4050500800100", "a4050500800101", "a406020101810102", "a406020109820100"), seen);
    }

    @Test
    void answersFindTheirInvocationsInAnyOrder() throws MalformedException {
        for (String name : List.of("first", "second")) {
            operations.invoke(
                    1,
                    Ber.NULL,
                    result -> seen.add(name + " " + result.asInteger()),
                    error -> seen.add(name + " error " + error.code()));
        }
        receive("a306020102020109", "a20b0201013006020101020105");
        assertEquals(List.of("second error 9", "first 5"), seen.subList(2, 4));
        assertEquals(0, operations.pending());
    }
}
