package radio.trellis.testkit;

import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes a component's typed configuration without Configuration Admin. */
public final class Configs {
    private Configs() {}

    /** The values given, by method name and of the method's type, and the declared defaults for the rest. */
    public static <T> T of(Class<T> type, Map<String, ?> values) {
        Set<String> names =
                Stream.of(type.getDeclaredMethods()).map(Method::getName).collect(Collectors.toSet());
        if (!names.containsAll(values.keySet())) {
            throw new IllegalArgumentException(
                    type.getName() + " has only " + names + ", not all of " + values.keySet());
        }
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    Object value = values.containsKey(method.getName())
                            ? values.get(method.getName())
                            : method.getDefaultValue();
                    return Objects.requireNonNull(value, method.getName() + " has no default, and was not given");
                }));
    }
}
