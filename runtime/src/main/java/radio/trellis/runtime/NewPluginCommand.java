package radio.trellis.runtime;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.lang.model.SourceVersion;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "new-plugin", description = "Write the Maven project of a new plugin, with a passing test.")
final class NewPluginCommand implements Callable<Integer> {
    private static final Pattern VALID_NAME = Pattern.compile("[a-z][a-z0-9-]{0,29}");
    private static final Set<String> CORE_SECTIONS = Set.of("node", "port", "user");

    @Mixin
    private HomeOption home = new HomeOption();

    @Parameters(paramLabel = "NAME", description = "Names the plugin, its section and its prompt command.")
    private String given = "";

    @Option(
            names = "--dir",
            paramLabel = "DIR",
            description = "The folder to write. By default NAME, in the current one.")
    private @Nullable Path directory;

    @Override
    public Integer call() throws LaunchException, IOException {
        Installation installation = Installation.current();
        String name = given.toLowerCase(Locale.ROOT);
        requireUsable(name, installation);
        Path project = directory == null ? Path.of(name) : directory;
        requireEmpty(project);
        write(project, name, installation.root().resolve("kit"));
        System.out.println(
                """
                Wrote the plugin %1$s. To put it on the air:

                    cd %2$s
                    mvn package
                    trellis shell %3$splugin:install target/%1$s.jar

                Then connect to the node and type %4$s.""".formatted(name, project, home.isGiven() ? "--home " + home.path() + " " : "", command(name)));
        return 0;
    }

    private static void requireUsable(String name, Installation installation) throws LaunchException {
        if (!VALID_NAME.matcher(name).matches()) {
            throw new LaunchException("trellis: '" + name + "' cannot name a plugin: use up to 30 letters, digits and"
                    + " hyphens, starting with a letter. To choose the folder, use --dir");
        }
        if (CORE_SECTIONS.contains(name) || Files.exists(installation.root().resolve("bundles/" + name + ".jar"))) {
            throw new LaunchException("trellis: the name " + name + " belongs to a part of Trellis; choose another");
        }
    }

    private static void requireEmpty(Path project) throws LaunchException, IOException {
        if (Files.isDirectory(project)) {
            try (Stream<Path> files = Files.list(project)) {
                if (files.findAny().isPresent()) {
                    throw new LaunchException("trellis: " + project + " is not empty, so nothing was written");
                }
            }
        }
    }

    private static void write(Path project, String name, Path kit) throws IOException {
        String word = name.replace("-", "");
        String javaPackage = "org.example." + word + (SourceVersion.isKeyword(word) ? "plugin" : "");
        String folder = "/java/" + javaPackage.replace('.', '/') + "/";
        Map<String, String> places = Map.of(
                "pom.xml",
                "pom.xml",
                "bnd.bnd",
                "bnd.bnd",
                "README.md",
                "README.md",
                "gitignore",
                ".gitignore",
                "Greeter.java",
                "src/main" + folder + "Greeter.java",
                "GreeterCommand.java",
                "src/main" + folder + "GreeterCommand.java",
                "GreeterComponent.java",
                "src/main" + folder + "GreeterComponent.java",
                "GreeterTest.java",
                "src/test" + folder + "GreeterTest.java");
        for (Map.Entry<String, String> place : places.entrySet()) {
            Path file = project.resolve(place.getValue()).toAbsolutePath();
            Files.createDirectories(file.getParent());
            Files.writeString(
                    file,
                    template(place.getKey())
                            .replace("@NAME@", name)
                            .replace("@COMMAND@", command(name))
                            .replace("@PACKAGE@", javaPackage)
                            .replace(
                                    "@KIT@",
                                    kit.toString().replace("&", "&amp;").replace("<", "&lt;")));
        }
    }

    private static String command(String name) {
        return name.replace("-", "").toUpperCase(Locale.ROOT);
    }

    private static String template(String file) throws IOException {
        try (InputStream in = NewPluginCommand.class.getResourceAsStream("plugin-template/" + file)) {
            return new String(Objects.requireNonNull(in, file).readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
