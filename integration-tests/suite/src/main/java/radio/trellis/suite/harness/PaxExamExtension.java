package radio.trellis.suite.harness;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.ops4j.pax.exam.CoreOptions;
import org.ops4j.pax.exam.ExamSystem;
import org.ops4j.pax.exam.Option;
import org.ops4j.pax.exam.TestProbeBuilder;
import org.ops4j.pax.exam.nat.internal.NativeTestContainer;
import org.ops4j.pax.exam.spi.DefaultExamSystem;
import org.ops4j.pax.exam.spi.PaxExamRuntime;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceReference;
import org.osgi.service.condition.Condition;
import radio.trellis.plugins.internal.store.BootPlan;
import radio.trellis.runtime.FrameworkSettings;
import radio.trellis.runtime.Installation;

/** Pax Exam has a runner only for JUnit 4. This is the little of it that {@link InFramework} needs. */
final class PaxExamExtension implements BeforeAllCallback, InvocationInterceptor, AfterAllCallback {
    private static final String CONFIG_FILE = "radio.trellis.api.config.ConfigFile";

    private final TestBed bed = new TestBed();
    private @Nullable Bundle probe;

    @Override
    public void beforeAll(ExtensionContext context) throws Exception {
        String given =
                context.getRequiredTestClass().getAnnotation(InFramework.class).value();
        Path home = bed.stoppedNode(given.isEmpty() ? EverySection.configuration() : given)
                .home();
        for (String folder : List.of("data", "log")) {
            Files.createDirectory(home.resolve(folder));
        }
        ExamSystem exam = DefaultExamSystem.create(options(home));
        bed.add(exam::clear);
        NativeTestContainer container = (NativeTestContainer) PaxExamRuntime.createContainer(exam);
        container.start();
        bed.add(container::stop);
        BundleContext framework = container.getSystemBundle().getBundleContext();
        applyConfiguration(framework);
        framework.registerService(
                Condition.class,
                Condition.INSTANCE,
                FrameworkUtil.asDictionary(Map.of(Condition.CONDITION_ID, BootPlan.READY)));

        TestProbeBuilder builder = exam.createProbe();
        builder.addTest(context.getRequiredTestClass());
        probe = framework.getBundle(container.install(builder.build().getStream()));
    }

    @Override
    public void interceptTestMethod(
            Invocation<Void> invocation, ReflectiveInvocationContext<Method> call, ExtensionContext context)
            throws Throwable {
        invocation.skip();
        Class<?> inside =
                Objects.requireNonNull(probe).loadClass(call.getTargetClass().getName());
        try {
            inside.getMethod(call.getExecutable().getName())
                    .invoke(inside.getConstructor().newInstance());
        } catch (InvocationTargetException e) {
            System.err.println(bed.report());
            throw e.getTargetException();
        }
    }

    @Override
    public void afterAll(ExtensionContext context) {
        bed.afterAll(context);
    }

    /** The launcher's own framework settings and bundles. */
    private Option[] options(Path home) throws IOException {
        Installation installation = new Installation(Product.installation());
        Path scratch = Files.createDirectory(home.resolve("data/runtime"));
        Map<String, String> settings = new HashMap<>(FrameworkSettings.of(installation, home, scratch));
        List<Option> options = new ArrayList<>();
        options.add(CoreOptions.systemPackages(
                settings.remove(Constants.FRAMEWORK_SYSTEMPACKAGES_EXTRA),
                Wait.class.getPackageName(),
                "org.junit.jupiter.api",
                "org.junit.jupiter.api.function",
                "org.opentest4j"));
        settings.forEach(
                (key, value) -> options.add(CoreOptions.frameworkProperty(key).value(value)));
        for (List<Path> jars : List.of(installation.libraries(), installation.bundles())) {
            jars.forEach(jar -> options.add(CoreOptions.bundle(jar.toUri().toString())));
        }
        options.add(CoreOptions.systemTimeout(Wait.PATIENCE.toMillis()));
        return options.toArray(Option[]::new);
    }

    /** By reflection, since the framework has its own copy of the API. */
    private static void applyConfiguration(BundleContext framework) throws Exception {
        ServiceReference<?> file = Wait.until(
                "the config bundle", () -> framework.getAllServiceReferences(CONFIG_FILE, null), Objects::nonNull)[0];
        Object outcome =
                file.getBundle().loadClass(CONFIG_FILE).getMethod("reload").invoke(framework.getService(file));
        outcome.getClass().getMethod("orThrow").invoke(outcome);
    }
}
