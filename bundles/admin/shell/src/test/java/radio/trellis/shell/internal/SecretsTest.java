package radio.trellis.shell.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import org.junit.jupiter.api.Test;

class SecretsTest {
    @Test
    void aPasswordIsFoundHoweverItsMetatypeIsWritten() throws IOException {
        assertEquals(Set.of("plain", "quoted", "prefixed", "described"), keysIn("""
                <m:MetaData xmlns:m="http://www.osgi.org/xmlns/metatype/v1.2.0"><OCD id="sample">
                  <AD id="plain" type="Password"/>
                  <AD id='quoted' type = 'Password'/>
                  <m:AD id="prefixed" type="Password"/>
                  <AD id="described" description="length > 8" type="Password"/>
                  <AD id="open" type="String"/>
                </OCD></m:MetaData>
                """));
    }

    @Test
    void oneDamagedDocumentDoesNotStopFelixsCommands() throws IOException {
        assertEquals(Set.of(), keysIn("<MetaData><OCD"));
    }

    private static Set<String> keysIn(String metatype) throws IOException {
        return Secrets.keysIn(new ByteArrayInputStream(metatype.getBytes(StandardCharsets.UTF_8)));
    }
}
