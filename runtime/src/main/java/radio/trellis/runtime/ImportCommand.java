package radio.trellis.runtime;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.TypeConversionException;
import radio.trellis.runtime.importer.Importer;

@Command(
        name = "import",
        sortOptions = false,
        description = {
            "Convert DIGIPLEX.INI, bpq32.cfg, direwolf.conf or aprx.conf, and print the result.",
            "Whatever is not carried over is reported on standard error, with its line."
        })
final class ImportCommand implements Callable<Integer> {
    @Mixin
    private HomeOption home = new HomeOption();

    @Option(names = "--write", description = "Write trellis.conf and the texts into the home instead.")
    private boolean write;

    @Option(
            names = "--from",
            paramLabel = "PROGRAM",
            converter = ProgramName.class,
            description = "digiplex, bpq, direwolf or aprx. By default the file's content tells.")
    private Importer.@Nullable Program program;

    @Parameters(paramLabel = "FILE", description = "The other program's configuration.")
    private Path file = Path.of("");

    private final Set<String> warnings = new LinkedHashSet<>();

    @Override
    public Integer call() throws LaunchException, IOException {
        if (write) {
            requireAbsent(HomeOption.configuration(home.path()));
        }
        Importer importer = read();
        Importer.Result result;
        try (Checker checker = Checker.open(home.path())) {
            result = importer.finish(text -> errorsIn(checker, text), write);
        }
        if (write) {
            write(result);
        } else {
            System.out.writeBytes(result.configuration().getBytes(StandardCharsets.UTF_8));
            System.out.flush();
        }
        warnings.forEach(ImportCommand::report);
        result.report().forEach(ImportCommand::report);
        result.toFillIn().forEach(placeholder -> report("To fill in: " + placeholder));
        return 0;
    }

    /** The shared reader of typed files is in the api bundle, which is not on the launcher's class path. */
    private Importer read() throws IOException {
        if (Files.isDirectory(file)) {
            throw new IOException(file + " is a folder; name the configuration file in it");
        }
        URL api =
                Installation.current().root().resolve("bundles/api.jar").toUri().toURL();
        try (URLClassLoader loader = new URLClassLoader(new URL[] {api})) {
            return new Importer(file, Optional.ofNullable(program), path -> decode(loader, path));
        }
    }

    private String decode(ClassLoader loader, Path path) throws IOException {
        try {
            Class<?> reader = loader.loadClass("radio.trellis.api.text.TextFiles");
            Object bytes = reader.getMethod("readBytes", Path.class).invoke(null, path);
            Object charset = reader.getMethod("charsetOf", bytes.getClass()).invoke(null, bytes);
            if (!String.valueOf(charset).startsWith("UTF")) {
                warnings.add(path.getFileName() + ": note: it is not Unicode, and was read as " + charset
                        + "; if letters come out wrong, save it as UTF-8");
            }
            return String.valueOf(reader.getMethod("decode", bytes.getClass()).invoke(null, bytes));
        } catch (InvocationTargetException e) {
            if (e.getCause() instanceof FileSystemException named) {
                throw named;
            }
            throw new IOException(
                    path + ": " + Objects.requireNonNullElse(e.getCause(), e).getMessage(), e);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("the api bundle does not match this launcher", e);
        }
    }

    private static List<String> errorsIn(Checker checker, String text) throws IOException {
        try {
            return checker.numberedErrorsIn(text);
        } catch (LaunchException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private void write(Importer.Result result) throws LaunchException, IOException {
        Map<Path, String> files = new LinkedHashMap<>();
        files.put(HomeOption.configuration(home.path()), result.configuration());
        result.texts()
                .forEach((name, text) -> files.put(home.path().resolve("text/" + name), text.replace("\r\n", "\n")));
        for (Path target : files.keySet()) {
            requireAbsent(target);
        }
        List<Path> written = new ArrayList<>();
        try {
            for (Map.Entry<Path, String> file : files.entrySet()) {
                Workspace.createPrivate(Objects.requireNonNull(file.getKey().getParent()));
                InitCommand.writePrivate(file.getKey(), file.getValue());
                written.add(file.getKey());
            }
        } catch (IOException e) {
            for (Path partial : written) {
                Files.delete(partial);
            }
            throw e;
        }
        written.forEach(file -> System.out.println("Wrote " + file));
    }

    private static void requireAbsent(Path target) throws LaunchException {
        if (Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
            throw new LaunchException(
                    "trellis: " + target + " exists, so nothing was written; move it, or give another --home");
        }
    }

    private static void report(String line) {
        System.err.println(line.replaceAll("\\p{Cc}", "?"));
    }

    static final class ProgramName implements ITypeConverter<Importer.Program> {
        @Override
        public Importer.Program convert(String typed) {
            return Stream.of(Importer.Program.values())
                    .filter(known -> known.name().equalsIgnoreCase(typed))
                    .findFirst()
                    .orElseThrow(() -> new TypeConversionException("give digiplex, bpq, direwolf or aprx"));
        }
    }
}
