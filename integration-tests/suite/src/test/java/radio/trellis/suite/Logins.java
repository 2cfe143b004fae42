package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;
import radio.trellis.suite.harness.AgwpeClient;
import radio.trellis.suite.harness.AgwpeFrame;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.TestBed;

/** Logs in to each of a node's servers as N0USR: rightly, with a slip in the password, and with it typed as the name. */
final class Logins {
    static final String USER = "N0USR";

    private final TestBed bed;
    private final NodeProcess node;
    private final String right;
    private final String wrong;

    /** The wrong password holds the right one, so that one search finds either. */
    Logins(TestBed bed, NodeProcess node, String password) {
        this.bed = bed;
        this.node = node;
        this.right = password;
        this.wrong = password + "x";
    }

    /** The password as it is typed, and the start of each form that SMTP gives it. */
    List<String> spellings() {
        return Stream.concat(
                        Stream.of(right),
                        Stream.of(right, plain(USER, right))
                                .map(text -> base64(text).substring(0, 32)))
                .toList();
    }

    /** The sysop's phrase must be the same as the password. */
    void telnetAndSysop(int port) {
        Dialogue user = bed.tcp(port);
        user.send(lines(USER, wrong)).expect("Login incorrect");
        user.send(lines(right, USER)).expect("Login incorrect");
        user.send(lines(USER, right)).expect("Welcome");

        user.send(lines("LOGIN", right)).expect("Sorry, that is wrong");
        user.send(lines("LOGIN")).expect("System Key [ ");
        Stream.of(user.expect("]").split(" ", -1))
                .limit(5)
                .forEach(position -> user.send("" + right.charAt(Integer.parseInt(position) - 1)));
        user.send(lines("")).expect("} Ok");
    }

    void web(Curl visitor) {
        for (List<String> slip : List.of(List.of(USER, wrong), List.of(right, USER))) {
            String answer = visitor.post("/api/login", "call=" + slip.get(0), "password=" + slip.get(1));
            assertTrue(answer.matches("(?s).* 40[03]"), answer);
        }
        assertTrue(visitor.loggedIn(USER, right).get("/api/mail").endsWith(" 200"));
    }

    void smtp(int port) {
        Dialogue program = bed.tcp(port).send(lines("EHLO test"));
        program.send(lines("AUTH PLAIN " + base64(plain(USER, wrong)))).expect("\n535 ");
        program.send(lines("AUTH LOGIN", base64(right), base64(USER))).expect("\n535 ");
        program.send(lines("AUTH LOGIN", base64(USER), base64(right))).expect("\n235 ");
    }

    /** Rightly first, since these slips use up the tries that POP3 shares with SMTP. */
    void pop3(int port) {
        bed.tcp(port).send(lines("USER " + USER, "PASS " + right, "STAT")).expect("+OK 0 0");
        bed.tcp(port).send(lines("USER " + USER, "PASS " + wrong)).expect("-ERR");
        bed.tcp(port).send(lines("USER " + right, "PASS " + USER)).expect("-ERR");
    }

    void winlink(int port) {
        bed.tcp(port)
                .send(USER + "\r" + wrong + "\r[Test-1-B2FHM$]\r;PR: 00000000\rFF\r")
                .expect("Secure login failed");
        bed.tcp(port).send(right + "\r").expect("not a callsign");
        bed.tcp(port).send(USER + "\r" + right + "\r[Test-1-B2FHM$]\rFF\r").expect("FQ");
    }

    void ratflector(int port) {
        bed.tcp(port).send(lines("USER " + USER, "PASS " + wrong)).expect("500 ");
        bed.tcp(port).send(lines("USER " + right, "PASS " + USER)).expect("500 ");
        bed.tcp(port).send(lines("USER " + USER, "PASS " + right)).expect("200 ");
    }

    void agwpe(int port) {
        bed.tcp(port).send(agwpeLogin(USER, wrong).encode()).awaitClose();
        bed.tcp(port).send(agwpeLogin(right, USER).encode()).awaitClose();
        AgwpeClient program = bed.agwpe(port);
        program.send(agwpeLogin(USER, right));
        program.send(AgwpeFrame.of('R'));
        program.next('R');
    }

    /** The node is the one that logs in, to its own server, on a route that has no password yet. */
    void mailRoute(String name, String protocol, int port, String more) {
        String route = "config:set mail-route " + name + " protocol=" + protocol + " address=tcp:"
                + Loopback.address(port) + " login=" + USER + " " + more + " password=";
        node.shell(route + wrong);
        node.shellFailure("mail:forward " + name);
        node.shell(route + right);
        node.shell("mail:forward " + name);
    }

    private static AgwpeFrame agwpeLogin(String user, String password) {
        String fields = user + "\0".repeat(255 - user.length()) + password + "\0".repeat(255 - password.length());
        return new AgwpeFrame(0, 'P', 0, "", "", Bytes.latin1(fields));
    }

    private static String plain(String user, String password) {
        return "\0" + user + "\0" + password;
    }

    private static String base64(String text) {
        return Base64.getEncoder().encodeToString(text.getBytes(StandardCharsets.UTF_8));
    }

    private static String lines(String... lines) {
        return String.join("\r\n", lines) + "\r\n";
    }
}
