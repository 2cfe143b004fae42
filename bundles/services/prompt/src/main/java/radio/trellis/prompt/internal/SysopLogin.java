package radio.trellis.prompt.internal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.text.AirText;
import radio.trellis.api.time.Durations;
import radio.trellis.api.user.Levels;
import radio.trellis.api.user.Throttle;

/**
 * {@code LOGIN}: challenge and response, since everything on the air is overheard.
 *
 * <p>A challenge counts as a try whether or not it is answered. Otherwise a listener could ask again and again until
 * the positions that it has overheard came up.
 */
final class SysopLogin {
    static final int SHORTEST_PHRASE = 10;

    private static final Logger LOG = LoggerFactory.getLogger(SysopLogin.class);
    private static final int POSITIONS = 5;
    private static final String KEY = "System Key ";
    private static final String CODE = "Code number ";
    private static final Duration INTERVAL = Duration.ofMinutes(10);

    private final Scope scope;
    private final String phrase;
    private final Optional<OneTimeCodes> codes;
    private final Throttle byCallsign = new Throttle(3, INTERVAL);

    /** Anybody can claim any callsign, so there is also a limit for all who come the same way. */
    private final Throttle byWayIn = new Throttle(10, INTERVAL);

    SysopLogin(Scope scope, Settings settings, Surroundings surroundings) {
        this.scope = scope;
        this.phrase = surroundings.identity().sysopPassword().orElse("");
        this.codes = settings.oneTimeCodes() ? Optional.of(new OneTimeCodes(surroundings.home())) : Optional.empty();
    }

    void addTo(CommandTable table) {
        if (codes.isPresent() || !phrase.isEmpty()) {
            table.add(
                    "LOGIN",
                    2,
                    Levels.ANYONE,
                    "LOGIN: answer the challenge to become the sysop",
                    (session, unused) -> challenge(session));
        }
    }

    State save() {
        return State.part().put("byCallsign", byCallsign.save()).put("byWayIn", byWayIn.save());
    }

    void restore(State saved) {
        byCallsign.restore(saved.getPart("byCallsign"));
        byWayIn.restore(saved.getPart("byWayIn"));
    }

    void answer(Session session, String question, String answer) {
        if (isRight(question, answer)) {
            byCallsign.refund(claimant(session));
            byWayIn.refund(wayIn(session));
            session.setLevel(Levels.SYSOP);
            LOG.info(
                    "{} logged in as the sysop",
                    AirText.display(session.connection().peer().toString()));
            session.reply("Ok");
        } else {
            scope.counter("failed logins").increment();
            LOG.warn(
                    "{} failed to log in as the sysop",
                    AirText.display(session.connection().peer().toString()));
            session.reply("Sorry, that is wrong");
        }
    }

    private void challenge(Session session) {
        String question = codes.isPresent() ? CODE + nextCode(codes.get()) : KEY + positions();
        if (!takeTry(session)) {
            throw new IllegalArgumentException("Sorry, too many tries - wait " + Durations.format(INTERVAL));
        }
        session.challenge(question);
        session.reply(question);
    }

    private boolean takeTry(Session session) {
        if (!byCallsign.admit(claimant(session), scope.now())) {
            return false;
        }
        if (!byWayIn.admit(wayIn(session), scope.now())) {
            byCallsign.refund(claimant(session));
            return false;
        }
        return true;
    }

    /** Counted apart for each way in, or a pest could use up the sysop's tries on every port from one. */
    private static String claimant(Session session) {
        return wayIn(session) + " " + session.caller().base();
    }

    private static String wayIn(Session session) {
        return session.connection().peer().scheme() + session.port().orElse("");
    }

    private int nextCode(OneTimeCodes list) {
        try {
            return list.next().orElseThrow(() -> new IllegalArgumentException("Sorry, no login code is left"));
        } catch (IOException e) {
            LOG.error("Cannot read the login codes: {}", e.toString());
            throw new IllegalArgumentException("Sorry, the login codes cannot be read", e);
        }
    }

    /** Counted from 1. Spaces count but are never asked for, nor is what a packet terminal may be unable to type. */
    private String positions() {
        int[] characters = phrase.codePoints().toArray();
        List<Integer> usable = IntStream.rangeClosed(1, characters.length)
                .filter(position -> characters[position - 1] > ' ' && characters[position - 1] <= '~')
                .boxed()
                .collect(Collectors.toCollection(ArrayList::new));
        if (usable.size() < SHORTEST_PHRASE) {
            throw new IllegalArgumentException(
                    "Sorry, sysop-password needs at least " + SHORTEST_PHRASE + " ASCII characters besides spaces");
        }
        Collections.shuffle(usable, new SecureRandom());
        return usable.stream().limit(POSITIONS).map(String::valueOf).collect(Collectors.joining(" ", "[ ", " ]"));
    }

    private boolean isRight(String question, String answer) {
        String typed = answer.replace(" ", "");
        int[] numbers = Pattern.compile("\\d+")
                .matcher(question)
                .results()
                .mapToInt(number -> Integer.parseInt(number.group()))
                .toArray();
        if (codes.isPresent()) {
            try {
                return question.startsWith(CODE) && codes.get().spend(numbers[0], typed);
            } catch (IOException e) {
                LOG.error("Cannot strike off a login code: {}", e.toString());
                return false;
            }
        }
        // The settings may have changed since the question was asked.
        int[] characters = phrase.codePoints().toArray();
        if (!question.startsWith(KEY) || IntStream.of(numbers).anyMatch(position -> position > characters.length)) {
            return false;
        }
        String wanted = IntStream.of(numbers)
                .mapToObj(position -> Character.toString(characters[position - 1]))
                .collect(Collectors.joining());
        return MessageDigest.isEqual(wanted.getBytes(StandardCharsets.UTF_8), typed.getBytes(StandardCharsets.UTF_8));
    }
}
