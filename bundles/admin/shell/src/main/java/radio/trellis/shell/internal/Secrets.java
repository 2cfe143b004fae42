package radio.trellis.shell.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Enumeration;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParser;
import javax.xml.parsers.SAXParserFactory;
import org.osgi.framework.Bundle;
import org.xml.sax.Attributes;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** Masks passwords in what Felix's own commands print, which is every property, and which people paste into bug reports. */
final class Secrets {
    /** The session variable that holds them while such a command runs. */
    static final String VARIABLE = ".secrets";

    private final Pattern property;

    Secrets(Set<String> keys) {
        String any = keys.stream().map(Pattern::quote).collect(Collectors.joining("|"));
        this.property = Pattern.compile("(\\b(?:" + any + ")(?:<[^>\\n]*>)? ?= ?)[^\\n]+");
    }

    /** The attributes that any bundle's Metatype declares as passwords. */
    static Set<String> keysOf(Bundle... bundles) {
        SAXParser parser = parser();
        Set<String> keys = new HashSet<>();
        for (Bundle bundle : bundles) {
            try {
                addKeysOf(bundle, parser, keys);
            } catch (IOException | RuntimeException e) {
                // Even if an update has just removed it, since its successor need not be among these.
                throw new IllegalStateException(
                        "cannot tell which keys of " + bundle.getSymbolicName() + " are secret", e);
            }
        }
        return keys;
    }

    private static void addKeysOf(Bundle bundle, SAXParser parser, Set<String> keys) throws IOException {
        Enumeration<String> paths = bundle.getBundleId() == 0 ? null : bundle.getEntryPaths("OSGI-INF/metatype/");
        while (paths != null && paths.hasMoreElements()) {
            try (InputStream in = bundle.getEntry(paths.nextElement()).openStream()) {
                keys.addAll(keysIn(in, parser));
            }
        }
    }

    /** The shell reads Metatype itself, since Felix's commands are needed most when the config plugin is not well. */
    static Set<String> keysIn(InputStream metatype, SAXParser parser) throws IOException {
        Set<String> keys = new HashSet<>();
        try {
            parser.parse(metatype, new DefaultHandler() {
                @Override
                public void startElement(String uri, String element, String qualified, Attributes attributes) {
                    String id = attributes.getValue("id");
                    if (element.equals("AD") && id != null && "Password".equals(attributes.getValue("type"))) {
                        keys.add(id);
                    }
                }
            });
        } catch (SAXException e) {
            // The config plugin cannot read it either, and so gives its components no key at all.
            return Set.of();
        }
        return keys;
    }

    static SAXParser parser() {
        try {
            SAXParserFactory factory = SAXParserFactory.newDefaultNSInstance();
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            return factory.newSAXParser();
        } catch (ParserConfigurationException | SAXException e) {
            throw new IllegalStateException("this Java has no XML parser", e);
        }
    }

    /** To the end of the line, since a password may hold whatever would otherwise end it. */
    String mask(String output) {
        return property.matcher(output).replaceAll("$1********");
    }

    byte[] mask(byte[] output) {
        return mask(new String(output, StandardCharsets.ISO_8859_1)).getBytes(StandardCharsets.ISO_8859_1);
    }
}
