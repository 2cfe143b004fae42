package radio.trellis.shell.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.osgi.framework.Bundle;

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

    @Test
    void aBundleThatHasGoneIsNotTakenToHaveNoSecrets() {
        Bundle gone = (Bundle) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Bundle.class},
                (proxy, method, arguments) -> switch (method.getName()) {
                    case "getBundleId" -> 1L;
                    case "getSymbolicName" -> "old";
                    case "getState" -> Bundle.UNINSTALLED;
                    default -> throw new NullPointerException("its JAR is closed");
                });
        assertEquals(
                "cannot tell which keys of old are secret",
                assertThrows(IllegalStateException.class, () -> Secrets.keysOf(gone))
                        .getMessage());
    }

    private static Set<String> keysIn(String metatype) throws IOException {
        return Secrets.keysIn(new ByteArrayInputStream(metatype.getBytes(StandardCharsets.UTF_8)), Secrets.parser());
    }
}
