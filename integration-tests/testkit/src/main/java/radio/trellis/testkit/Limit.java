package radio.trellis.testkit;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a test that goes just past a documented limit. Trellis's own build fails if a row of its table of limits has no
 * such test, and runs classes named {@code *LimitsTest} in a heap as small as the node's.
 */
@Retention(RetentionPolicy.SOURCE)
@Target(ElementType.METHOD)
public @interface Limit {
    /** The rows that it tries, each as {@code "bundle: What"}. */
    String[] value();
}
