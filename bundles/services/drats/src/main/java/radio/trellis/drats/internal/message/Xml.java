package radio.trellis.drats.internal.message;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.OutputKeys;
import javax.xml.transform.Transformer;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;

/** XML from the air: no document type, and so no entities or external references; bounded in depth and parts. */
final class Xml {
    /** Reading a form and storing it takes about ten times its size in heap. */
    static final int MAX_SIZE = 2 << 20;

    private static final int MAX_MARKS = 20_000;
    private static final int MAX_DEPTH = 16;
    private static final Pattern FORBIDDEN =
            Pattern.compile("[^\\t\\n\\r\\x20-\\x{D7FF}\\x{E000}-\\x{FFFD}\\x{10000}-\\x{10FFFF}]");

    private Xml() {}

    static Document parse(Bytes xml) throws MalformedException {
        if (xml.length() > MAX_SIZE) {
            throw new MalformedException("the form is larger than " + MAX_SIZE + " bytes");
        }
        if (IntStream.range(0, xml.length())
                        .map(xml::at)
                        .filter(octet -> octet == '<' || octet == '"' || octet == '\'')
                        .count()
                > MAX_MARKS) {
            throw new MalformedException("the form has more than " + MAX_MARKS + " tags and quotation marks");
        }
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
            // Or an undeclared prefix would be read, and then could not be written.
            factory.setNamespaceAware(true);
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            factory.setFeature("http://apache.org/xml/features/dom/defer-node-expansion", false);
            factory.setAttribute("jdk.xml.maxElementDepth", Integer.toString(MAX_DEPTH));
            DocumentBuilder builder = factory.newDocumentBuilder();
            builder.setErrorHandler(new DefaultHandler());
            InputSource source = new InputSource(new ByteArrayInputStream(xml.toArray()));
            // Whatever it declares, or its tags could be in bytes that were not counted.
            source.setEncoding("UTF-8");
            return builder.parse(source);
        } catch (SAXException | IOException e) {
            throw new MalformedException("the form is not plain, well-formed XML in UTF-8");
        } catch (ParserConfigurationException e) {
            throw new IllegalStateException(e);
        }
    }

    /** As D-RATS does: in ASCII, with no declaration. */
    static Bytes write(Document document) {
        try {
            Transformer writer = TransformerFactory.newDefaultInstance().newTransformer();
            writer.setOutputProperty(OutputKeys.METHOD, "xml");
            writer.setOutputProperty(OutputKeys.OMIT_XML_DECLARATION, "yes");
            writer.setOutputProperty(OutputKeys.ENCODING, "US-ASCII");
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            writer.transform(new DOMSource(document.getDocumentElement()), new StreamResult(out));
            return Bytes.copyOf(out.toByteArray());
        } catch (TransformerException e) {
            throw new IllegalArgumentException("the form cannot be written as XML", e);
        }
    }

    static List<Element> children(Element parent, String name) {
        List<Element> found = new ArrayList<>();
        for (Node child = parent.getFirstChild(); child != null; child = child.getNextSibling()) {
            if (child instanceof Element element && element.getTagName().equals(name)) {
                found.add(element);
            }
        }
        return found;
    }

    static List<String> texts(Element parent, String name) {
        return children(parent, name).stream()
                .map(child -> child.getTextContent().strip())
                .toList();
    }

    static String text(Element parent, String name) {
        return texts(parent, name).stream().findFirst().orElse("");
    }

    static Element add(Element parent, String name, String text) {
        Element child = parent.getOwnerDocument().createElement(name);
        setText(child, text);
        parent.appendChild(child);
        return child;
    }

    static void setText(Element element, String text) {
        element.setTextContent(FORBIDDEN.matcher(text).replaceAll("?"));
    }

    static void remove(Element parent, String name) {
        children(parent, name).forEach(parent::removeChild);
    }
}
