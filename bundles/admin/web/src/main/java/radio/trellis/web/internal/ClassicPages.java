package radio.trellis.web.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.api.service.Identity;
import radio.trellis.api.status.Panel;
import radio.trellis.api.text.Table;
import radio.trellis.api.text.TextFiles;
import radio.trellis.api.time.Durations;

/** DigiPlex's status pages, which need no script: a prompt command's letter, in the sysop's template. */
record ClassicPages(Settings settings, Supervisor node, Services services, Panels panels) implements Router.Route {
    private static final Pattern TAG = Pattern.compile("(?i)<#(DATA|QTH|SYSOP|ALIAS)>");
    private static final Pattern NAME = Pattern.compile("/([a-z0-9_-]+)\\.([a-z]+)");
    private static final Map<String, String> TYPES =
            Map.of("css", "text/css", "gif", "image/gif", "jpg", "image/jpeg", "png", "image/png", "txt", "text/plain");

    @Override
    public Reply answer(Request request) throws IOException {
        Matcher name = NAME.matcher(request.path().toLowerCase(Locale.ROOT));
        if (!request.method().equals("GET") || !name.matches()) {
            throw notFound();
        }
        Optional<Path> own = file(name.group().substring(1));
        if (!name.group(2).equals("htm")) {
            String type = TYPES.getOrDefault(name.group(2), "application/octet-stream");
            return Reply.of(type, TextFiles.readBytes(own.orElseThrow(ClassicPages::notFound)));
        }
        if (own.isPresent()) {
            return fill(TextFiles.read(own.get()), "");
        }
        String data = tables(name.group(1)).stream().map(ClassicPages::html).collect(Collectors.joining());
        Optional<Path> template = file("template.htm");
        return fill(
                template.isPresent() ? TextFiles.read(template.get()) : TextFiles.decode(Assets.read("template.htm")),
                data);
    }

    private List<Panel> tables(String page) {
        return switch (page) {
            case "a" ->
                Stream.concat(
                                Stream.of(ports()),
                                contributed(panel -> panel.title().startsWith("AX.25")).stream())
                        .toList();
            case "p" -> List.of(ports());
            case "h", "j", "mh" -> List.of(heard());
            case "l" -> contributed(panel -> panel.page().equals(Panel.LINKS));
            case "n" -> contributed(panel -> panel.title().endsWith(" nodes"));
            case "r" ->
                contributed(panel ->
                        panel.page().equals(Panel.NETWORK) && !panel.title().endsWith(" nodes"));
            case "u" -> List.of(users());
            default -> throw notFound();
        };
    }

    private List<Panel> contributed(Predicate<Panel> which) {
        return panels.all().stream().filter(which).toList();
    }

    private Panel ports() {
        Table table = new Table("Port", "Description", "Bit/s", "TX delay", "State");
        node.ports()
                .forEach(port -> table.add(
                        port.name(),
                        port.description(),
                        port.channel().bitrate(),
                        Durations.format(port.channel().txDelay()),
                        port.state()));
        return new Panel("", "Ports", table);
    }

    private Panel heard() {
        Table table = new Table("Port", "Station", "Frames", "Ago");
        node.ports()
                .forEach(port -> port.heard()
                        .forEach(heard -> table.add(port.name(), heard.call(), heard.frames(), since(heard.lastAt()))));
        return new Panel("", "Heard", table);
    }

    private Panel users() {
        Table table = new Table("Station", "Service", "For");
        node.connections().stream()
                .filter(link -> link.incoming() && StatusRoutes.isWithStation(link))
                .forEach(link -> table.add(link.peer().target(), link.service(), since(link.since())));
        return new Panel("", "Users", table);
    }

    private String since(long time) {
        return Durations.format(Duration.ofSeconds(TimeUnit.NANOSECONDS.toSeconds(node.now() - time)));
    }

    /** In one pass, so that a tag which came from the air is not filled in. */
    private Reply fill(String template, String data) {
        String alias = services.find(Identity.class)
                .map(own -> own.alias().orElse(own.call().toString()))
                .orElse("");
        Map<String, String> values = Map.of(
                "DATA",
                data,
                "QTH",
                escape(settings.location()),
                "SYSOP",
                escape(settings.sysop()),
                "ALIAS",
                escape(alias));
        return Reply.text(
                "text/html",
                TAG.matcher(template)
                        .replaceAll(tag -> Matcher.quoteReplacement(
                                values.getOrDefault(tag.group(1).toUpperCase(Locale.ROOT), ""))));
    }

    /** In any letter case, since these files come from Windows. */
    private Optional<Path> file(String name) throws IOException {
        Path folder = settings.home().text().resolve("web");
        if (!Files.isDirectory(folder)) {
            return Optional.empty();
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> name.equalsIgnoreCase(String.valueOf(file.getFileName())))
                    .filter(Files::isRegularFile)
                    .findFirst();
        }
    }

    private static String html(Panel panel) {
        return "<h2>" + escape(panel.title()) + "</h2>\n<pre>"
                + escape(panel.table().toString()) + "</pre>\n";
    }

    private static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;");
    }

    private static Refusal notFound() {
        return new Refusal(404, "There is no such page.");
    }
}
