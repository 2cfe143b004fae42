package radio.trellis.config.internal.osgi;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.reflect.Proxy;
import java.net.URL;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.osgi.framework.Bundle;

class BundleSchemasTest {
    @Test
    void theOldVersionOfAPluginMayGoWhileItIsRead() {
        Bundle old = bundle(Bundle.UNINSTALLED, () -> {
            throw new NullPointerException("\"content\" is null");
        });
        Bundle successor = bundle(Bundle.ACTIVE, () -> getClass().getResource("/node.xml"));

        assertTrue(BundleSchemas.read(List.of(old, successor), any -> true)
                .form("node", false)
                .isPresent());
    }

    private Bundle bundle(int state, Supplier<URL> metatype) {
        return (Bundle) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Bundle.class},
                (proxy, method, arguments) -> switch (method.getName()) {
                    case "getBundleId" -> 1L;
                    case "getSymbolicName" -> "radio.trellis.core";
                    case "getState" -> state;
                    case "getEntryPaths" -> Collections.enumeration(List.of("OSGI-INF/metatype/node.xml"));
                    case "getEntry" -> metatype.get();
                    default -> throw new UnsupportedOperationException(method.getName());
                });
    }
}
