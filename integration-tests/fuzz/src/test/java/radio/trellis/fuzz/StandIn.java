package radio.trellis.fuzz;

import java.lang.reflect.Proxy;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Takes the place of a wide interface of which the code on trial uses little. */
final class StandIn {
    interface Method {
        @Nullable
        Object call(Object[] arguments);
    }

    private StandIn() {}

    /** A call of any other method is a finding. */
    static <T> T of(Class<T> type, Map<String, Method> methods) {
        return type.cast(Proxy.newProxyInstance(
                StandIn.class.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    Method given = methods.get(method.getName());
                    if (given == null) {
                        throw new AssertionError("the stand-in has no " + method);
                    }
                    return given.call(arguments);
                }));
    }
}
