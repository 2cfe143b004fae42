package radio.trellis.mailgateway.internal.server;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.service.State;

/** A mail program that reads: POP3 (RFC 1939), with CAPA and STLS. */
final class Pop3Client extends Client {
    private static final int MAX_LINE = 512;

    private InputStream in = wire.getInputStream();
    private OutputStream out = wire.getOutputStream();
    private boolean secure;
    private String name = "";
    private @Nullable Maildrop maildrop;

    /** Answered with {@code -ERR}. */
    private static final class Refusal extends Exception {
        private static final long serialVersionUID = 1L;

        Refusal(String reason) {
            super(reason, null, false, false);
        }
    }

    private interface Column {
        Object of(Maildrop.Item item) throws IOException;
    }

    Pop3Client(Servers servers, Connection connection) {
        super(servers, connection);
    }

    @Override
    void converse() throws IOException {
        send("+OK Trellis POP3");
        boolean more = true;
        while (more) {
            try {
                wire.awaitOutput();
                releaseRoom();
                String[] words = readLine().split(" ", 2);
                String verb = words[0].toUpperCase(Locale.ROOT);
                more = !verb.equals("QUIT");
                obey(verb, words.length > 1 ? words[1] : "");
            } catch (Refusal e) {
                send("-ERR " + e.getMessage());
            } catch (UncheckedIOException e) {
                send("-ERR [SYS/TEMP] the mail store has failed");
            }
        }
        out.close();
    }

    @Override
    boolean isAtRest() {
        return true;
    }

    @Override
    void saveTo(State state) {
        state.put("name", name);
        if (maildrop != null) {
            maildrop.saveTo(state);
        }
    }

    @Override
    void restoreFrom(State saved) {
        name = saved.getString("name");
        user.ifPresent(owner -> maildrop = Maildrop.restore(servers, owner, saved));
    }

    private void obey(String verb, String argument) throws IOException, Refusal {
        if (verb.equals("CAPA")) {
            List<String> abilities = new ArrayList<>(List.of("USER", "UIDL", "TOP", "RESP-CODES", "PIPELINING"));
            if (offersTls() && !secure) {
                abilities.add("STLS");
            }
            send("+OK", abilities);
        } else if (maildrop == null) {
            beforeLogin(verb, argument);
        } else {
            afterLogin(maildrop, verb, argument.strip());
        }
    }

    private void beforeLogin(String verb, String argument) throws IOException, Refusal {
        if (verb.equals("STLS") && offersTls() && !secure) {
            send("+OK");
            SSLSocket socket = startTls();
            in = socket.getInputStream();
            out = socket.getOutputStream();
            secure = true;
            name = "";
            return;
        }
        if (needsTls() && !secure && !verb.equals("QUIT")) {
            throw new Refusal("use STLS first");
        }
        switch (verb) {
            case "USER" -> name = argument.strip();
            case "PASS" -> {
                if (!logIn(name, argument)) {
                    throw new Refusal("[AUTH] wrong callsign or password, or too many tries");
                }
                maildrop = Maildrop.open(servers, user.orElseThrow());
            }
            case "QUIT" -> name = "";
            default -> throw new Refusal("log in with USER and PASS");
        }
        send("+OK");
    }

    private void afterLogin(Maildrop drop, String verb, String argument) throws IOException, Refusal {
        switch (verb) {
            case "STAT" -> {
                List<Maildrop.Item> kept =
                        drop.items().stream().filter(item -> !item.deleted).toList();
                long total = 0;
                for (Maildrop.Item item : kept) {
                    total += drop.size(item);
                }
                send("+OK " + kept.size() + " " + total);
            }
            case "LIST" -> list(drop, argument, drop::size);
            case "UIDL" -> list(drop, argument, drop::uid);
            case "RETR" -> {
                sendMessage(drop, item(drop, argument), Integer.MAX_VALUE);
                item(drop, argument).retrieved = true;
                servers.count("messages retrieved");
            }
            case "TOP" -> {
                String[] words = argument.split(" +", 2);
                sendMessage(drop, item(drop, words[0]), number(words.length > 1 ? words[1] : ""));
            }
            default -> {
                change(drop, verb, argument);
                send("+OK");
            }
        }
    }

    private static void change(Maildrop drop, String verb, String argument) throws Refusal {
        switch (verb) {
            case "DELE" -> item(drop, argument).deleted = true;
            case "RSET" -> drop.items().forEach(item -> item.deleted = false);
            case "QUIT" -> drop.commit();
            case "NOOP" -> {}
            default -> throw new Refusal("unknown command");
        }
    }

    private void list(Maildrop drop, String argument, Column column) throws IOException, Refusal {
        if (!argument.isEmpty()) {
            send("+OK " + number(argument) + " " + column.of(item(drop, argument)));
            return;
        }
        List<String> rows = new ArrayList<>();
        for (int i = 0; i < drop.items().size(); i++) {
            if (!drop.items().get(i).deleted) {
                rows.add((i + 1) + " " + column.of(drop.items().get(i)));
            }
        }
        send("+OK", rows);
    }

    private void sendMessage(Maildrop drop, Maildrop.Item item, int bodyLines) throws IOException, Refusal {
        long size = drop.storedSize(item).orElseThrow(() -> new Refusal("that message has gone"));
        if (!makeRoom(size)) {
            throw new Refusal("[SYS/TEMP] " + BUSY);
        }
        send("+OK");
        OutputStream buffered = new BufferedOutputStream(out);
        try {
            drop.write(item, bodyLines, buffered);
        } catch (UncheckedIOException e) {
            // It is too late for -ERR, and the final dot would pass the message off as whole.
            throw new IOException(e);
        }
        buffered.flush();
        send(".");
    }

    private static Maildrop.Item item(Maildrop drop, String argument) throws Refusal {
        int number = number(argument);
        if (number < 1 || number > drop.items().size() || drop.items().get(number - 1).deleted) {
            throw new Refusal("no such message");
        }
        return drop.items().get(number - 1);
    }

    private static int number(String text) throws Refusal {
        if (!text.matches("\\d{1,9}")) {
            throw new Refusal("a number is needed");
        }
        return Integer.parseInt(text);
    }

    private String readLine() throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int next = in.read(); next != '\n'; next = in.read()) {
            if (next < 0) {
                throw new IOException("the client left");
            }
            if (line.size() >= MAX_LINE) {
                send("-ERR a line has at most " + MAX_LINE + " bytes");
                throw new IOException("the client's line is too long");
            }
            line.write(next);
        }
        return line.toString(StandardCharsets.UTF_8).replace("\r", "");
    }

    private void send(String status, List<String> lines) throws IOException {
        send(status + "\r\n" + lines.stream().map(line -> line + "\r\n").collect(Collectors.joining()) + ".");
    }

    private void send(String line) throws IOException {
        out.write((line + "\r\n").getBytes(StandardCharsets.ISO_8859_1));
    }
}
