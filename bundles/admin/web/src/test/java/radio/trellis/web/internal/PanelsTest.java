package radio.trellis.web.internal;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import radio.trellis.api.status.Panel;
import radio.trellis.api.status.StatusSource;
import radio.trellis.api.text.Table;

class PanelsTest {
    @Test
    void aPluginThatThrowsHidesNoOtherAndItsMessageIsNotShown() {
        StatusSource broken = () -> {
            throw new IllegalStateException("a secret");
        };
        StatusSource sound = () -> List.of(new Panel("Weather", "Wind", new Table("Knots").add(12)));

        String json = Reply.json(new Panels(new Services(name -> new Object[] {broken, sound})).toJson())
                .body()
                .toLatin1();

        assertTrue(json.contains("\"rows\":[[\"12\"]]") && json.contains("gives no status"), json);
        assertFalse(json.contains("secret"), json);
    }
}
