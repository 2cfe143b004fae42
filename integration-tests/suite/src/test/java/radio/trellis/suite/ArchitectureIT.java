package radio.trellis.suite;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import aQute.bnd.header.Parameters;
import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.channels.DatagramChannel;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Executors;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import radio.trellis.suite.harness.Product;

/** The rules of docs/architecture.md, checked on the bundles as they ship. */
class ArchitectureIT {
    /** The folders of bundles/, from the bottom. A bundle may use only what those below its own export. */
    private static final List<String> LAYERS = List.of("platform", "ports", "link", "network", "services", "admin");

    private static final String API = "radio.trellis.api";
    private static final Map<String, Integer> LAYER_OF = new TreeMap<>();
    private static JavaClasses code;

    @BeforeAll
    static void read() throws IOException {
        for (String layer : LAYERS) {
            try (Stream<Path> bundles =
                    Files.list(Product.root().resolve("bundles").resolve(layer))) {
                bundles.filter(folder -> Files.exists(folder.resolve("pom.xml")))
                        .forEach(folder -> LAYER_OF.put(folder.getFileName().toString(), LAYERS.indexOf(layer)));
            }
        }
        List<JarFile> jars = new ArrayList<>();
        for (String bundle : LAYER_OF.keySet()) {
            jars.add(new JarFile(Product.bundle(bundle).toFile()));
        }
        ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
        code = new ClassFileImporter()
                .withImportOption(file -> file.contains("!/radio/trellis/"))
                .importJars(jars);
    }

    @Test
    void aBundleImportsOnlyFromTheApiAndFromLayersBelowIt() throws IOException {
        Map<String, String> exporters = new HashMap<>();
        for (String bundle : LAYER_OF.keySet()) {
            packages(bundle, "Export-Package").forEach(name -> exporters.put(name, bundle));
        }
        assertEquals(Set.of("api", "cosi"), Set.copyOf(exporters.values()));
        assertEquals(
                List.of(),
                exporters.keySet().stream()
                        .filter(name -> name.contains(".internal"))
                        .toList());

        for (String bundle : LAYER_OF.keySet()) {
            for (String name : packages(bundle, "Import-Package")) {
                String from = exporters.get(name);
                assertTrue(
                        from != null
                                && (from.equals("api")
                                        || from.equals(bundle)
                                        || LAYER_OF.get(from) < LAYER_OF.get(bundle)),
                        bundle + " imports " + name);
            }
        }
    }

    @Test
    void theApiAndTheCoreKnowNoOtherBundle() {
        noClasses()
                .that()
                .resideInAPackage(API + "..")
                .should()
                .dependOnClassesThat(resideInAPackage("radio.trellis..").and(resideOutsideOfPackages(API + "..")))
                .check(code);
        noClasses()
                .that()
                .resideInAPackage("radio.trellis.core..")
                .should()
                .dependOnClassesThat(resideInAPackage("radio.trellis..")
                        .and(resideOutsideOfPackages(API + "..", "radio.trellis.core..")))
                .check(code);
    }

    @Test
    void thePackagesOfTheApiAndOfTheCoreFormNoCycle() {
        slices().matching(API + ".(*)").should().beFreeOfCycles().check(code);
        slices().matching("radio.trellis.core.internal.(*)")
                .should()
                .beFreeOfCycles()
                .check(code);
    }

    @Test
    void noServiceKnowsTheFramework() {
        noClasses()
                .that()
                .implement(API + ".service.Service")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.osgi.framework..")
                .check(code);
    }

    @Test
    void driversAndProtocolsTakeTimeThreadsAndSocketsOnlyFromTheirScope() {
        useOnlyTheirScope(in("ports").or(in("link")).or(in("network")));
    }

    /** The gateway's libraries block on streams, and a command runs on the shell's thread with no scope. */
    @Test
    void soDoServicesButForTheMailGatewayAndShellCommands() {
        useOnlyTheirScope(in("services")
                .and(not(resideInAPackage("radio.trellis.mailgateway..")))
                .and(not(nameMatching(".*\\.(MailCommands|TermCommand)(\\$.*)?"))));
    }

    private static DescribedPredicate<JavaClass> in(String layer) {
        return resideInAnyPackage(LAYER_OF.keySet().stream()
                .filter(bundle -> LAYER_OF.get(bundle) == LAYERS.indexOf(layer))
                .map(bundle -> "radio.trellis." + bundle.replace("-", "") + "..")
                .toArray(String[]::new));
    }

    private static void useOnlyTheirScope(DescribedPredicate<JavaClass> classes) {
        noClasses()
                .that(classes)
                .should()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(Instant.class, "now")
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(
                        Socket.class,
                        ServerSocket.class,
                        SocketChannel.class,
                        ServerSocketChannel.class,
                        DatagramSocket.class,
                        DatagramChannel.class,
                        Executors.class)
                .orShould()
                .callMethod(Thread.class, "start")
                .orShould()
                .callMethod(Thread.class, "sleep", long.class)
                .check(code);
    }

    private static List<String> packages(String bundle, String header) throws IOException {
        try (JarFile jar = new JarFile(Product.bundle(bundle).toFile())) {
            return new Parameters(jar.getManifest().getMainAttributes().getValue(header))
                    .keySet().stream()
                            .filter(name -> name.startsWith("radio.trellis."))
                            .toList();
        }
    }
}
