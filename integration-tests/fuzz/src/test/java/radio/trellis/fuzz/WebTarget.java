package radio.trellis.fuzz;

import static org.junit.jupiter.api.Assertions.assertNotEquals;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.Strictness;
import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.frame.Tnc2;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.api.monitor.FrameFormatter;
import radio.trellis.api.prompt.PromptSession;
import radio.trellis.api.service.Home;
import radio.trellis.aprs.internal.packet.PositionService;
import radio.trellis.testkit.ScriptedStation;
import radio.trellis.web.internal.Pages;

/** The web page's routes, with their paths, queries, headers and forms, from a stranger and from the sysop. */
final class WebTarget extends Target {
    private static final Gson JSON =
            new GsonBuilder().setStrictness(Strictness.STRICT).create();
    private static final String LOGIN = "POST /api/login\n\ncall=N0OP&password=secret";

    WebTarget() {
        super("logged in", "refused a host", "sent mail", "gave an attachment", "edited", "typed", "showed a position");
    }

    @Override
    void prepare(Bench bench, Script script) {
        ScriptedStation air = bench.port("vhf", 0).station();
        bench.echoAt(PromptSession.AUTHENTICATED.toString(), () -> reach("typed", true));
        Site site = new Site(bench);
        Lazy<String> login = new Lazy<>(site::logIn);

        script.on('r', request -> Visit.parse(request).ifPresent(site::ask))
                .on(
                        's',
                        request -> Visit.parse(request).ifPresent(visit -> {
                            visit.getRequestHeaders().add("Authorization", login.get());
                            site.ask(visit);
                        }))
                .on('a', line -> air.send(Tnc2.parse(line)));
    }

    @Override
    List<String> vocabulary() {
        return List.of("bundles/admin/web/src/main/java");
    }

    @Override
    List<Seed> seeds() throws IOException {
        List<Seed> seeds = new ArrayList<>();
        for (String route : Vectors.inSource("bundles/admin/web/src/main/java", "\"((?:GET|POST) /[\\w/.]*)\"")) {
            seeds.add(Seed.of('s', route));
        }
        seeds.add(Seed.of('r', LOGIN));
        seeds.add(Seed.of('r', "GET /api/node\nHost: [::1]:80\nOrigin: http://[::1]:80\nAuthorization: Bearer 00"));
        seeds.add(Seed.of('r', "HEAD /mh.htm\nHost: other.example.org\nX-Forwarded-Proto: https\nForwarded: for=a"));
        seeds.add(Seed.of('a', "N0FAR>APRS:!4903.50N/07201.75W-Hello")
                .upgrade()
                .then('r', "GET /api/heard")
                .then('r', "GET /api/monitor?after=0")
                .then('r', "GET /h.htm"));
        seeds.add(Seed.of('s', "POST /api/mail/send\n\nto=N0USR,SMTP:a%40example.org&subject=Hi+there&body=Text%0A"));
        seeds.add(Seed.of('s', "POST /api/mail/send\n\nto=N0USR&subject=Hi&body=Text")
                .then('s', "GET /api/mail?folder=sent&before=9")
                .then('s', "POST /api/mail/read\n\nnumber=2"));
        seeds.add(Seed.of('s', "GET /api/mail/attachment?number=1&index=0"));
        seeds.add(Seed.of('s', "POST /api/config/preview\n\ntext=%5Bnode%0A"));
        seeds.add(Seed.of(
                's',
                "POST /api/config/apply\n\ntext=%5Bnode%5D%0A&revision="
                        + UUID.nameUUIDFromBytes(ConfigText.FIRST.getBytes(StandardCharsets.UTF_8))));
        seeds.add(Seed.of('s', "POST /api/plugins/rollback\n\nname=web"));
        seeds.add(Seed.of('s', "POST /api/terminal/open")
                .then('s', "POST /api/terminal/send\n\nline=P%C3%A9")
                .upgrade()
                .then('s', "GET /api/terminal"));
        return seeds;
    }

    /** The service, and the other plugins that it looks up. */
    private final class Site {
        private final AtomicReference<HttpHandler> handler = new AtomicReference<>();
        private final ConfigText config = new ConfigText();
        private final Lazy<Mail> mail;

        Site(Bench bench) {
            mail = new Lazy<>(() -> withLetter(bench.mail()));
            Home home = new Home(bench.folder());
            bench.start("web", scope -> Pages.start(scope, bench.node().supervisor(), home, this::find, handler::set));
        }

        /** The header that proves it, which is worthless if earlier steps have used up the tries. */
        String logIn() {
            String answer = ask(Visit.parse(Bytes.latin1(LOGIN)).orElseThrow());
            return "Bearer " + answer.replaceFirst(".*\"token\":\"(\\w+).*", "$1");
        }

        String ask(Visit visit) {
            try {
                handler.get().handle(visit);
            } catch (IOException e) {
                throw new AssertionError(e);
            }
            String answer = visit.answer();
            assertNotEquals(500, visit.getResponseCode(), "a route threw");
            if (visit.getResponseHeaders().getFirst("Content-Type").startsWith("application/json")) {
                JSON.fromJson(answer, JsonElement.class);
            }
            reach("logged in", answer.contains("\"token\""));
            reach("refused a host", visit.getResponseCode() == 421);
            reach("sent mail", answer.contains("Stored message"));
            reach("gave an attachment", answer.equals("Attached"));
            reach("edited", !config.text().equals(ConfigText.FIRST));
            reach("showed a position", answer.contains("\"latitude\""));
            return answer;
        }

        private List<?> find(String service) {
            return switch (service) {
                case "Users" -> List.of(Accounts.users());
                case "Mail" -> List.of(mail.get());
                case "ConfigFile" -> List.of(config);
                case "AprsPositions" -> List.of(new PositionService());
                case "FrameFormatter" ->
                    List.of((FrameFormatter) packet -> List.of(packet.bytes().toLatin1()));
                default -> List.of();
            };
        }

        private static Mail withLetter(Mail mail) throws MailRefusedException {
            mail.post(Letter.from(MailAddress.of(Frames.FAR), Instant.EPOCH)
                    .to(MailAddress.of(Accounts.SYSOP))
                    .subject("Hello")
                    .body("Text\n")
                    .attach("a.txt", Bytes.latin1("Attached"))
                    .build());
            return mail;
        }
    }
}
