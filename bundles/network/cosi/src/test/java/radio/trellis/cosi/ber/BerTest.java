package radio.trellis.cosi.ber;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;

class BerTest {
    @Property(seed = "1", tries = 200)
    void valuesComeBack(@ForAll long number, @ForAll byte[] octets) throws MalformedException {
        Ber value =
                Ber.sequence(Ber.integer(number), Ber.of(0xA1, Ber.octets(Bytes.copyOf(octets))), Ber.oid("2.999.1.1"));
        assertEquals(value, Ber.decode(value.encode()));
        assertEquals(number, value.at(0).asInteger());
    }

    @Test
    void readsAnIndefiniteLength() throws MalformedException {
        assertEquals(Ber.sequence(Ber.integer(5)), Ber.decode(Bytes.hex("3080 020105 0000")));
    }

    @Test
    void refusesWhatIsTooDeepTooLongOrCut() {
        for (String hex : List.of(
                "3080".repeat(30) + "0000".repeat(30),
                "04847fffffff00",
                "0484ffffff00",
                "3003 020205 00",
                "30",
                "0500 00",
                "3080" + "0500".repeat(5000) + "0000")) {
            assertThrows(MalformedException.class, () -> Ber.decode(Bytes.hex(hex)), hex);
        }
    }

    @Test
    void aTagNumberThatDoesNotFitIsRefusedAndNotTakenForAnother() throws MalformedException {
        Bytes highest = Bytes.hex("9F83FFFF7F00");
        assertEquals(highest, Ber.decode(highest).encode());
        for (String hex : List.of("9F8480800000", "9F8FFFFFFF7F00")) {
            assertThrows(MalformedException.class, () -> Ber.decode(Bytes.hex(hex)), hex);
        }
    }
}
