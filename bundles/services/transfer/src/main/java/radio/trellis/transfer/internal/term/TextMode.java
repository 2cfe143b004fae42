package radio.trellis.transfer.internal.term;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Registration;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.Scope;
import radio.trellis.api.terminal.LineReader;
import radio.trellis.api.text.AirText;
import radio.trellis.api.time.Backoff;
import radio.trellis.api.time.Durations;
import radio.trellis.api.time.Timer;

/** Lines of text to any station. It calls again when the link is lost, and follows a roundtable that it has joined. */
final class TextMode implements Mode, ConnectionHandler {
    private static final Pattern JOINED = Pattern.compile(
            "Joined ([A-Z0-9]{1,6})(?: at ([A-Z0-9-]+))?, next line ([0-9]{1,15})(?:; lines follow here)?");
    private static final Duration PROMPT_PAUSE = Duration.ofSeconds(1);
    private static final int MAX_LINE = 4096;

    private final Scope scope;
    private final Address address;
    private final Screen screen;
    private final Runnable ready;
    private final LineReader shown = new LineReader(MAX_LINE);
    /** Sees whole lines even when the screen has been given the first part of one. */
    private final LineReader watched = new LineReader(MAX_LINE);

    private final Backoff backoff = new Backoff(Duration.ofSeconds(2), Duration.ofMinutes(5));
    private final Timer redial;
    private final Timer prompt;
    private final Registration listening;
    private final List<String> unsent = new ArrayList<>();
    private Connection connection;
    private @Nullable NetFollower follower;
    private String group = "";

    /** The number of the group's next line, if its lines come over the connection; otherwise 0. */
    private long nextCopied;

    private boolean everOpen;
    private boolean open;
    private boolean leaving;

    TextMode(Scope scope, Address address, Screen screen, Runnable ready) {
        this.scope = scope;
        this.address = address;
        this.screen = screen;
        this.ready = ready;
        this.connection = scope.switchboard().dial(address, this);
        this.redial = scope.timer(() -> connection = scope.switchboard().dial(address, this));
        this.prompt = scope.timer(this::showRest);
        this.listening = scope.ports().subscribe(packet -> {
            if (follower != null) {
                follower.heard(packet);
            }
        });
    }

    @Override
    public void say(String line) {
        if (open) {
            connection.send(line + (address.scheme().equals(Address.TCP) ? "\r\n" : "\r"));
        } else {
            unsent.add(line);
        }
    }

    @Override
    public boolean hasRoom() {
        return open ? connection.isWritable() : unsent.size() < 100;
    }

    @Override
    public boolean isSettled() {
        return open && connection.outstanding() == 0;
    }

    @Override
    public void hangUp() {
        leaving = true;
        if (open) {
            connection.close();
        } else {
            abandon();
            screen.ended(Optional.empty());
        }
    }

    @Override
    public void abandon() {
        redial.cancel();
        listening.close();
        unfollow();
        connection.handleWith(message -> {});
        connection.abort(CloseReason.NORMAL);
    }

    @Override
    public void opened() {
        open = true;
        everOpen = true;
        screen.show(AirText.display("*** Connected to " + connection.peer()));
        if (!group.isEmpty()) {
            say("JOIN " + group + (nextCopied > 0 ? " FROM " + nextCopied : ""));
        }
        unsent.forEach(this::say);
        unsent.clear();
        ready.run();
    }

    @Override
    public void received(Message message) {
        backoff.reset();
        shown.add(message.bytes());
        for (Optional<LineReader.Line> line = shown.next(); line.isPresent(); line = shown.next()) {
            screen.show(AirText.display(line.get().bytes()) + (line.get().tooLong() ? " [cut]" : ""));
        }
        // A roundtable has no prompt: an unfinished line there is waiting for a frame that was lost.
        if (group.isEmpty()) {
            prompt.start(PROMPT_PAUSE);
        } else {
            prompt.cancel();
        }
        watched.add(message.bytes());
        for (Optional<LineReader.Line> line = watched.next(); line.isPresent(); line = watched.next()) {
            watch(line.get().text());
        }
    }

    @Override
    public void writable() {
        ready.run();
    }

    @Override
    public void closed(CloseReason reason) {
        // Part of a roundtable's line would be shown again whole.
        if (nextCopied > 0) {
            shown.takeRest();
        }
        showRest();
        watched.takeRest();
        if (open && reason.kind() != CloseReason.Kind.NORMAL) {
            screen.show("*** The last lines typed may not have arrived");
        }
        boolean hungUp = leaving || (open && reason.kind() == CloseReason.Kind.NORMAL);
        open = false;
        if (hungUp || !everOpen) {
            abandon();
            screen.ended(hungUp ? Optional.empty() : Optional.of("cannot connect to " + address + ": " + reason));
        } else {
            Duration wait = backoff.next();
            screen.show(AirText.display("*** " + reason + "; calling again in " + Durations.format(wait)));
            redial.start(wait);
        }
    }

    private void showRest() {
        Bytes rest = shown.takeRest();
        if (!rest.isEmpty()) {
            screen.show(AirText.display(rest));
        }
    }

    private void watch(String line) {
        Matcher joined = JOINED.matcher(line);
        Matcher copied = NetFollower.LINE.matcher(line);
        if (line.equals("Left " + group)) {
            group = "";
            nextCopied = 0;
            unfollow();
        } else if (joined.matches()) {
            joined(joined.group(1), Optional.ofNullable(joined.group(2)), Long.parseLong(joined.group(3)));
        } else if (nextCopied > 0 && copied.matches()) {
            nextCopied = Math.max(nextCopied, Long.parseLong(copied.group(1)) + 1);
        }
    }

    private void joined(String name, Optional<String> server, long first) {
        if (name.equals(group) && nextCopied > 0 && first > nextCopied) {
            screen.show(NetFollower.lost(nextCopied, first - 1));
        }
        group = name;
        nextCopied = server.isEmpty() ? first : 0;
        server.flatMap(Callsign::tryParse).ifPresentOrElse(call -> follow(call, first), this::unfollow);
    }

    private void follow(Callsign server, long first) {
        Callsign name = Callsign.parse(group);
        if (follower != null && follower.group.equals(name) && follower.rejoined(first)) {
            return;
        }
        unfollow();
        Optional<Port> port = connection.peer().place().flatMap(scope.ports()::find);
        Optional<Callsign> own = connection.local().callsign();
        if (port.isPresent() && own.isPresent()) {
            follower = new NetFollower(scope, port.get(), own.get(), server, name, first, screen::show);
        }
    }

    private void unfollow() {
        if (follower != null) {
            follower.stop();
            follower = null;
        }
    }
}
