package radio.trellis.config.internal.schema;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParser;
import javax.xml.parsers.SAXParserFactory;
import org.xml.sax.Attributes;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * Reads the Metatype documents of a plugin. The Metatype service will not do here: it hides {@code min} and
 * {@code max}, which an error message needs, and it drops a default that lies outside them.
 */
public final class MetatypeReader {
    private final SAXParser parser;

    public MetatypeReader() {
        try {
            SAXParserFactory factory = SAXParserFactory.newDefaultNSInstance();
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            parser = factory.newSAXParser();
        } catch (ParserConfigurationException | SAXException e) {
            throw new IllegalStateException("this Java has no XML parser", e);
        }
    }

    public List<Form> read(String plugin, boolean running, List<URL> documents) throws IOException {
        Definitions found = new Definitions();
        for (URL document : documents) {
            try (InputStream in = document.openStream()) {
                parser.parse(in, found);
            } catch (SAXException | NumberFormatException e) {
                throw new IOException(document.getPath() + " is not Metatype: " + e.getMessage(), e);
            }
        }
        return found.designations.stream()
                .filter(designation -> found.classes.containsKey(designation.classId()))
                .map(designation -> {
                    ObjectClass keys = Objects.requireNonNull(found.classes.get(designation.classId()));
                    return new Form(
                            designation.pid(),
                            designation.factory(),
                            plugin,
                            running,
                            keys.description(),
                            List.copyOf(keys.keys()));
                })
                .toList();
    }

    private record ObjectClass(String description, List<Key> keys) {}

    private record Designation(String pid, boolean factory, String classId) {}

    private static final class Definitions extends DefaultHandler {
        private final Map<String, ObjectClass> classes = new HashMap<>();
        private final List<Designation> designations = new ArrayList<>();
        private List<Key> keys = new ArrayList<>();
        private List<String> options = new ArrayList<>();
        private String pid = "";
        private boolean factory;

        @Override
        public void startElement(String uri, String element, String qualified, Attributes attributes) {
            Function<String, Optional<String>> given = name -> Optional.ofNullable(attributes.getValue(name));
            UnaryOperator<String> text = name -> given.apply(name).orElse("");
            switch (element) {
                case "OCD" -> {
                    keys = new ArrayList<>();
                    classes.put(text.apply("id"), new ObjectClass(text.apply("description"), keys));
                }
                case "AD" -> {
                    options = new ArrayList<>();
                    long cardinality =
                            Math.abs(Long.parseLong(given.apply("cardinality").orElse("0")));
                    boolean required = given.apply("default").isEmpty()
                            && !text.apply("required").equals("false");
                    keys.add(new Key(
                            text.apply("id"),
                            text.apply("name"),
                            text.apply("type"),
                            (int) Math.min(cardinality, Integer.MAX_VALUE),
                            required,
                            given.apply("default"),
                            given.apply("min"),
                            given.apply("max"),
                            Collections.unmodifiableList(options),
                            text.apply("description")));
                }
                case "Option" -> options.add(text.apply("value"));
                case "Designate" -> {
                    factory = given.apply("factoryPid").isPresent();
                    pid = text.apply(factory ? "factoryPid" : "pid");
                }
                case "Object" -> designations.add(new Designation(pid, factory, text.apply("ocdref")));
                default -> {
                    // Icons and preset attributes mean nothing to a text file.
                }
            }
        }
    }
}
