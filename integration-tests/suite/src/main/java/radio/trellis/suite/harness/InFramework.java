package radio.trellis.suite.harness;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Runs a class's tests inside a Pax Exam framework that holds every shipped bundle.
 *
 * <p>The class and its {@code @Test} methods are public and take no parameters; {@code @BeforeEach} methods stay
 * outside. A test gets its context from {@code FrameworkUtil.getBundle(getClass())}. It sees the bundles' exported
 * packages, JUnit's assertions, and the parts of this harness that use no type of the API, such as {@link Wait}.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@ExtendWith(PaxExamExtension.class)
public @interface InFramework {
    /** The text of {@code trellis.conf}; by default {@link EverySection}. */
    String value() default "";
}
