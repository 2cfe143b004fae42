package radio.trellis.web.internal;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.monitor.FrameFormatter;
import radio.trellis.api.service.Home;
import radio.trellis.api.service.Running;
import radio.trellis.api.user.User;
import radio.trellis.api.user.Users;
import radio.trellis.testkit.FreePort;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.ScriptedStation;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;

/** The real server on a loopback port, in a simulated node whose users all have the password {@code sesame}. */
final class Site implements AutoCloseable, Users {
    record Answer(int status, String head, String body) {}

    private record Member(Callsign call, int level) implements User {
        @Override
        public boolean hasPassword(String password) {
            return password.equals("sesame");
        }

        @Override
        public Optional<String> plainPassword() {
            return Optional.empty();
        }
    }

    static {
        // Or on a slow machine the JDK would close, after 30 s, the idle connections that a test is counting.
        System.setProperty("sun.net.httpserver.idleInterval", "3600");
    }

    final Simulation world = new Simulation(1);
    final ScriptedStation station;
    final Map<String, Object> services = new ConcurrentHashMap<>();
    final Map<String, Integer> levels = new ConcurrentHashMap<>(Map.of("N0OP", 255, "N0USR", 254));

    private final int port = FreePort.find();
    private final Running<Web> running;

    Site(Path home) throws IOException {
        SimulatedNode node = world.node("N0NOD");
        RadioChannel channel = world.channel(0);
        node.port("vhf", channel);
        station = channel.station();
        services.put("Users", this);
        services.put("FrameFormatter", (FrameFormatter) packet -> List.of(packet.frame()
                .map(frame -> frame.header() + " <UI>: " + frame.uiInformation().toLatin1())
                .orElseThrow()));
        Settings settings =
                new Settings(Endpoint.parse("127.0.0.1:" + port), List.of(), Optional.empty(), "", "", new Home(home));
        Services found =
                new Services(name -> Stream.ofNullable(services.get(name)).toArray());
        running = node.start("web", scope -> new Web(scope, settings, node.supervisor(), found));
    }

    Set<String> routes() {
        return running.call(Web::routes);
    }

    /** The route is as {@code GET /health}. */
    Answer ask(String route, String body, String... headers) throws IOException {
        try (Socket socket = connect()) {
            send(socket, route, body.length(), headers);
            socket.getOutputStream().write(body.getBytes(StandardCharsets.ISO_8859_1));
            return read(socket);
        }
    }

    /** The header of a new login. */
    String logIn() throws IOException {
        Answer answer = ask("POST /api/login", "call=N0OP&password=sesame");
        return "Authorization: Bearer " + group("\"token\":\"(\\w+)\"", answer.body());
    }

    Socket connect() throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
        socket.setSoTimeout(120_000);
        socket.setTcpNoDelay(true);
        return socket;
    }

    static void send(Socket socket, String route, long length, String... headers) throws IOException {
        StringBuilder head = new StringBuilder(route + " HTTP/1.1\r\n");
        Stream.of(headers).forEach(header -> head.append(header).append("\r\n"));
        head.append("Host: localhost\r\nContent-Length: " + length + "\r\n\r\n");
        socket.getOutputStream().write(head.toString().getBytes(StandardCharsets.ISO_8859_1));
    }

    static Answer read(Socket socket) throws IOException {
        InputStream in = socket.getInputStream();
        StringBuilder head = new StringBuilder();
        while (head.indexOf("\r\n\r\n") < 0) {
            int next = in.read();
            if (next < 0) {
                throw new IOException("closed with no answer");
            }
            head.append((char) next);
        }
        byte[] body = in.readNBytes(Integer.parseInt(group("(?i)content-length: (\\d+)", head)));
        return new Answer(
                Integer.parseInt(group(" (\\d{3}) ", head)), head.toString(), new String(body, StandardCharsets.UTF_8));
    }

    @Override
    public Optional<User> find(Callsign call) {
        return Optional.ofNullable(levels.get(call.toString())).map(level -> new Member(call, level));
    }

    @Override
    public List<User> all() {
        return levels.keySet().stream()
                .flatMap(call -> find(Callsign.parse(call)).stream())
                .toList();
    }

    @Override
    public Optional<User> authenticate(Callsign call, String password) {
        return find(call).filter(user -> user.hasPassword(password));
    }

    @Override
    public void close() {
        running.close();
    }

    private static String group(String pattern, CharSequence text) {
        Matcher found = Pattern.compile(pattern).matcher(text);
        assertTrue(found.find(), text::toString);
        return found.group(1);
    }
}
