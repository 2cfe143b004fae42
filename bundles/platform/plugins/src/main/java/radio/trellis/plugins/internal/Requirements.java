package radio.trellis.plugins.internal;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.Constants;
import org.osgi.framework.namespace.ExecutionEnvironmentNamespace;
import org.osgi.framework.wiring.BundleCapability;
import org.osgi.framework.wiring.BundleRequirement;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.BundleWire;
import org.osgi.framework.wiring.BundleWiring;

/** Says in plain words what a bundle needs and the node lacks. */
final class Requirements {
    /** Ends the complaints that installing another plugin could cure. */
    static final String NOT_PROVIDED = "nothing on this node provides";

    private static final String PACKAGE = BundleRevision.PACKAGE_NAMESPACE;
    private static final String API = "radio.trellis.api.";
    private static final Pattern PACKAGE_NAME = Pattern.compile("\\(osgi\\.wiring\\.package=([^)]+)\\)");
    private static final Pattern LOWEST_VERSION = Pattern.compile("(?<!!)\\(version>?=([^)]+)\\)");

    private Requirements() {}

    /** What none of {@code providers} has, each as a phrase that follows the plugin's name. */
    static List<String> unmet(Bundle bundle, Collection<Bundle> providers) {
        List<BundleCapability> offered = providers.stream()
                .flatMap(provider -> capabilities(provider, null))
                .toList();
        return bundle.adapt(BundleRevision.class).getDeclaredRequirements(null).stream()
                .filter(requirement ->
                        isMandatory(requirement) && offered.stream().noneMatch(requirement::matches))
                .map(requirement -> explain(requirement, offered))
                .distinct()
                .toList();
    }

    /** What other plugins import from {@code old} and would not find in {@code candidate}. */
    static List<String> withdrawn(Bundle old, Bundle candidate) {
        BundleWiring wiring = old.adapt(BundleWiring.class);
        List<BundleWire> wires = wiring == null ? List.of() : wiring.getProvidedWires(PACKAGE);
        return wires.stream()
                .filter(wire -> isMandatory(wire.getRequirement())
                        && capabilities(candidate, PACKAGE).noneMatch(wire.getRequirement()::matches))
                .map(wire -> "does not provide the package " + packageName(wire.getCapability()) + " in a version that "
                        + Bundles.name(wire.getRequirer().getBundle()) + " can use")
                .toList();
    }

    /** A second copy of the API would split the node into plugins that cannot see each other's services. */
    static boolean exportsApi(Bundle bundle) {
        return capabilities(bundle, PACKAGE)
                .anyMatch(export -> packageName(export).startsWith(API));
    }

    private static Stream<BundleCapability> capabilities(Bundle bundle, @Nullable String namespace) {
        return Stream.ofNullable(bundle.adapt(BundleRevision.class))
                .flatMap(revision -> revision.getDeclaredCapabilities(namespace).stream());
    }

    private static boolean isMandatory(BundleRequirement requirement) {
        Map<String, String> directives = requirement.getDirectives();
        return directives
                        .getOrDefault(Constants.RESOLUTION_DIRECTIVE, "mandatory")
                        .equals("mandatory")
                && directives
                        .getOrDefault(Constants.EFFECTIVE_DIRECTIVE, "resolve")
                        .equals("resolve");
    }

    private static String explain(BundleRequirement requirement, List<BundleCapability> offered) {
        String filter = requirement.getDirectives().getOrDefault(Constants.FILTER_DIRECTIVE, "");
        String version = firstGroup(LOWEST_VERSION, filter);
        return switch (requirement.getNamespace()) {
            case PACKAGE -> explainPackage(firstGroup(PACKAGE_NAME, filter), version, offered);
            case ExecutionEnvironmentNamespace.EXECUTION_ENVIRONMENT_NAMESPACE ->
                "needs Java " + version + ", but this node runs on Java "
                        + Runtime.version().feature();
            default -> "needs " + requirement.getNamespace() + " " + filter + ", which " + NOT_PROVIDED;
        };
    }

    private static String explainPackage(String name, String wanted, List<BundleCapability> offered) {
        String present = offered.stream()
                .filter(capability -> capability.getNamespace().equals(PACKAGE)
                        && packageName(capability).equals(name))
                .map(export -> String.valueOf(export.getAttributes().get(Constants.VERSION_ATTRIBUTE)))
                .distinct()
                .collect(Collectors.joining(" and "));
        if (present.isEmpty()) {
            return "needs the package " + name + ", which "
                    + (name.startsWith(API) ? "this version of the Trellis API lacks" : NOT_PROVIDED);
        }
        return "was built for version " + wanted + " of the " + (name.startsWith(API) ? "Trellis API " : "")
                + "package " + name + ", but this node has " + present;
    }

    private static String packageName(BundleCapability export) {
        return String.valueOf(export.getAttributes().get(PACKAGE));
    }

    private static String firstGroup(Pattern pattern, String filter) {
        Matcher found = pattern.matcher(filter);
        return found.find() ? found.group(1) : filter;
    }
}
