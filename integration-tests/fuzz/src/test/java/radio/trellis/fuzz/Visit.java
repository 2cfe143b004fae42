package radio.trellis.fuzz;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpContext;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpPrincipal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import radio.trellis.api.common.Bytes;

/** One request from loopback, as the JDK's server would hand it over, and its answer. */
final class Visit extends HttpExchange {
    private final String method;
    private final URI uri;
    private final InputStream body;
    private final Headers headers = new Headers();
    private final Headers answerHeaders = new Headers();
    private final ByteArrayOutputStream answer = new ByteArrayOutputStream();
    private int status;

    private Visit(String method, URI uri, String body) {
        this.method = method;
        this.uri = uri;
        this.body = new ByteArrayInputStream(Bytes.latin1(body).toArray());
    }

    /** From a method and a URI, lines of headers, an empty line and a body. Empty if the JDK would refuse it. */
    static Optional<Visit> parse(Bytes request) {
        String[] parts = request.toLatin1().split("\n\n", 2);
        List<String> lines = parts[0].lines().toList();
        String[] first = lines.stream().findFirst().orElse("").split(" ", 2);
        try {
            URI uri = new URI(first[first.length - 1]);
            if (uri.getPath() == null || !uri.getPath().startsWith("/")) {
                return Optional.empty();
            }
            Visit visit = new Visit(first[0], uri, parts.length > 1 ? parts[1] : "");
            lines.stream()
                    .skip(1)
                    .map(line -> line.split(":", 2))
                    .filter(header -> header.length == 2)
                    .forEach(header -> visit.headers.add(header[0], header[1].strip()));
            visit.headers.add("Host", "localhost");
            return Optional.of(visit);
        } catch (URISyntaxException e) {
            return Optional.empty();
        }
    }

    String answer() {
        return answer.toString(StandardCharsets.UTF_8);
    }

    @Override
    public String getRequestMethod() {
        return method;
    }

    @Override
    public URI getRequestURI() {
        return uri;
    }

    @Override
    public Headers getRequestHeaders() {
        return headers;
    }

    @Override
    public InputStream getRequestBody() {
        return body;
    }

    @Override
    public InetSocketAddress getRemoteAddress() {
        return new InetSocketAddress(InetAddress.getLoopbackAddress(), 40000);
    }

    @Override
    public Headers getResponseHeaders() {
        return answerHeaders;
    }

    @Override
    public OutputStream getResponseBody() {
        return answer;
    }

    @Override
    public int getResponseCode() {
        return status;
    }

    @Override
    public void sendResponseHeaders(int code, long length) {
        status = code;
    }

    @Override
    public void close() {}

    @Override
    public InetSocketAddress getLocalAddress() {
        throw new UnsupportedOperationException();
    }

    @Override
    public HttpContext getHttpContext() {
        throw new UnsupportedOperationException();
    }

    @Override
    public String getProtocol() {
        throw new UnsupportedOperationException();
    }

    @Override
    public Object getAttribute(String name) {
        throw new UnsupportedOperationException();
    }

    @Override
    public void setAttribute(String name, Object value) {
        throw new UnsupportedOperationException();
    }

    @Override
    public void setStreams(InputStream in, OutputStream out) {
        throw new UnsupportedOperationException();
    }

    @Override
    public HttpPrincipal getPrincipal() {
        throw new UnsupportedOperationException();
    }
}
