package radio.trellis.fuzz;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.config.Outcome;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.AllowList;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.text.TextFiles;
import radio.trellis.api.time.Durations;
import radio.trellis.config.internal.ini.Entry;
import radio.trellis.config.internal.ini.Heading;
import radio.trellis.config.internal.ini.IniEditor;
import radio.trellis.config.internal.ini.IniParser;
import radio.trellis.config.internal.ini.Problems;
import radio.trellis.config.internal.schema.Key;
import radio.trellis.shell.wire.Words;

/** What a sysop types: trellis.conf with every bundle's checks, its editor, single values, and the shell's words. */
final class ConfigTarget extends Target {
    private static final String BASE =
            "[node]\ncall = N0NOD\n[port vhf]\ndriver = loopback\n[port uhf]\ndriver = loopback\n";
    private static final Heading NODE = Heading.of("node");

    private static final List<Function<String, Object>> VALUES =
            List.of(Callsign::parse, Endpoint::parse, Address::parse, MailAddress::parse);

    ConfigTarget() {
        super("accepted", "refused by a bundle's check");
    }

    @Override
    void prepare(Bench bench, Script script) {
        script.on('f', file -> check(TextFiles.decode(file)))
                .on('s', sections -> check(BASE + TextFiles.decode(sections)))
                .on('e', text -> edit(TextFiles.decode(text)))
                .on('v', text -> readValue(TextFiles.decode(text)))
                .on('l', text -> {
                    String line = TextFiles.decode(text);
                    attempt(() -> Words.split(line));
                    attempt(() -> Words.quote(line))
                            .ifPresent(quoted -> assertEquals(
                                    List.of(line),
                                    Words.split(quoted).stream()
                                            .map(Words.Word::text)
                                            .toList()));
                });
    }

    @Override
    List<Seed> seeds() throws IOException {
        List<Seed> seeds = new ArrayList<>();
        try (Stream<Path> files = Files.list(Vectors.CHECKOUT.resolve("integration-tests/suite/sections"))) {
            for (Path file : files.sorted().toList()) {
                seeds.add(Seed.of('s', Files.readString(file).replace("{free-port}", "8001")));
            }
        }
        try (Stream<Path> pages = Files.list(Vectors.CHECKOUT.resolve("docs"))) {
            for (Path page : pages.filter(file -> file.toString().endsWith(".md"))
                    .sorted()
                    .toList()) {
                Pattern.compile("(?m)^ *\\[[a-z][^]\n]*].*\n(?: *[\\w-]+ *=.*\n)+")
                        .matcher(Files.readString(page))
                        .results()
                        .forEach(example -> seeds.add(Seed.of('s', Bytes.utf8(example.group()))));
            }
        }
        Shipped.schema()
                .kinds()
                .forEach(kind -> Stream.of(true, false)
                        .forEach(named -> Shipped.schema()
                                .form(kind, named)
                                .ifPresent(form -> seeds.add(
                                        everyKey("[" + kind + (named ? " vhf" : "") + "]\n", form.typedKeys())))));
        Shipped.schema()
                .drivers()
                .forEach(driver -> seeds.add(everyKey(
                        "[port p]\ndriver = " + driver + "\n",
                        Shipped.schema().driver(driver).orElseThrow().typedKeys())));
        seeds.add(Seed.of('s', "[netrom]\nports = vhf:999\n"));
        seeds.add(Seed.of('f', Bytes.copyOf(BASE.getBytes(StandardCharsets.UTF_16))));
        seeds.add(Seed.of('e', "a, \"b;c\"\n[node]\nalias = X ; remark\n"));
        Stream.of(
                        "N0NOD-7",
                        "[::1]:80",
                        "ax25:vhf/N0BBS?via=N0DIG",
                        "N0USR@N0BBS.#TST.USA",
                        "SMTP:a@example.org",
                        "1h30m",
                        "10.0.0.0/8")
                .forEach(value -> seeds.add(Seed.of('v', value)));
        seeds.add(Seed.of('l', "node:send 'a b' \"c\\\"\" | grep x; help"));
        return seeds;
    }

    private static Seed everyKey(String heading, List<Key> keys) {
        return Seed.of(
                's',
                keys.stream()
                        .map(key -> key.name() + " = "
                                + (key.isDuration()
                                        ? "1m"
                                        : key.fallback().or(key::min).orElse("")) + "\n")
                        .collect(Collectors.joining("", heading, "")));
    }

    private void check(String text) {
        Outcome outcome = Shipped.check(text);
        reach("accepted", outcome.succeeded());
        reach("refused by a bundle's check", !outcome.succeeded() && text.endsWith("vhf:999\n"));
    }

    /** The first line is a value, which must read back the same from whatever sound file follows. */
    private static void edit(String text) {
        String[] parts = (text + "\n").split("\n", 2);
        Problems before = new Problems("");
        IniParser.parse(parts[1], before);
        Optional<String> edited = attempt(() -> IniEditor.set(parts[1], NODE, "alias", parts[0]));
        if (edited.isPresent() && !before.hasErrors()) {
            Problems after = new Problems("");
            Optional<String> value = IniParser.parse(edited.get(), after).stream()
                    .filter(section -> section.heading().matches(NODE))
                    .findFirst()
                    .flatMap(section -> section.entry("alias"))
                    .map(Entry::value);
            if (!after.hasErrors()) {
                assertEquals(Optional.of(parts[0]), value);
            }
        }
    }

    private static void readValue(String text) {
        VALUES.forEach(parser -> attempt(() -> parser.apply(text))
                .ifPresent(value -> assertEquals(value, parser.apply(value.toString()))));
        attempt(() -> Durations.parse(text)).ifPresent(Durations::format);
        attempt(() -> AllowList.parse(List.of(text))).ifPresent(list -> list.admits(Address.parse("tcp:127.0.0.1:1")));
    }

    /** A refusal is a plain IllegalArgumentException; its subclasses come from the JDK, in words no sysop should get. */
    private static <T> Optional<T> attempt(Supplier<T> parser) {
        try {
            return Optional.of(parser.get());
        } catch (IllegalArgumentException e) {
            if (e.getClass() != IllegalArgumentException.class) {
                throw e;
            }
            return Optional.empty();
        }
    }
}
