package radio.trellis.transfer.internal.term;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import radio.trellis.api.common.Registration;
import radio.trellis.api.connection.Address;
import radio.trellis.api.service.Scope;
import radio.trellis.api.text.AirText;
import radio.trellis.cosi.ber.Ber;
import radio.trellis.transfer.internal.Station;
import radio.trellis.transfer.internal.client.Job;
import radio.trellis.transfer.internal.client.Peer;
import radio.trellis.transfer.internal.rtp.Rtp;
import radio.trellis.transfer.internal.serve.Access;
import radio.trellis.transfer.internal.serve.Holdings;

/** Chat and files at once, on one association with a station's {@code [transfer]} service. */
final class RtpMode implements Mode {
    private static final int BAR = 20;
    private static final int MAX_JOBS = 1000;

    private final Screen screen;
    private final Runnable ready;
    private final Station station;
    private final Peer peer;
    private final Registration watching;
    private final Set<Job> jobs = new HashSet<>();
    private final Map<Job, String> bars = new LinkedHashMap<>();
    private final Consumer<String> failed = this::failed;
    private Optional<String> failure = Optional.empty();
    private boolean everOpen;
    private boolean leaving;

    RtpMode(Scope scope, Term.Setup setup, Screen screen, Runnable ready) {
        this.screen = screen;
        this.ready = ready;
        Path partials = setup.partials();
        station = new Station(
                scope,
                setup.call(),
                new Holdings(partials, partials, Optional.empty(), Access.NONE),
                partials,
                screen::show);
        peer = station.peer(setup.address());
        peer.keepOpen(() -> {
            everOpen = true;
            screen.show("*** Connected to " + setup.address());
        });
        watching = peer.whenLost(reason -> lost(setup.address(), reason));
    }

    @Override
    public void say(String line) {
        peer.request(Rtp.TALK, Station.talk(line), result -> ready.run(), failed);
    }

    void list(String folder) {
        Station.list(
                peer,
                folder,
                table -> {
                    table.lines().forEach(screen::show);
                    ready.run();
                },
                failed);
    }

    void delete(String name) {
        peer.request(
                Rtp.DELETE,
                Ber.text(name),
                result -> {
                    screen.show("*** Deleted");
                    ready.run();
                },
                failed);
    }

    void transfer(String title, Job job) {
        if (jobs.size() >= MAX_JOBS) {
            throw new IllegalArgumentException(MAX_JOBS + " transfers are waiting");
        }
        AtomicInteger drawn = new AtomicInteger(-1);
        String label = AirText.display(title);
        jobs.add(job);
        peer.add(job.whenAdvanced(() -> draw(label, job, drawn)).whenEnded(why -> {
            jobs.remove(job);
            bars.remove(job);
            screen.showBars(List.copyOf(bars.values()));
            why.ifPresentOrElse(
                    error -> failed(label + ": " + error.reason()),
                    () -> screen.show("*** " + label + ": done, and the hash matches"));
        }));
    }

    private void draw(String label, Job job, AtomicInteger drawn) {
        int before = drawn.getAndSet(job.percent());
        if (before == job.percent()) {
            return;
        }
        int filled = job.percent() * BAR / 100;
        String bar = "%s [%s%s] %3d%% %s"
                .formatted(label, "#".repeat(filled), "-".repeat(BAR - filled), job.percent(), job.progress());
        bars.put(job, bar);
        if (!screen.showBars(List.copyOf(bars.values())) && (before < 0 || before * BAR / 100 != filled)) {
            screen.show(bar);
        }
    }

    @Override
    public boolean hasRoom() {
        return peer.waitingRequests() < Peer.MAX_REQUESTS / 4;
    }

    @Override
    public boolean isSettled() {
        return everOpen && peer.isIdle();
    }

    @Override
    public void hangUp() {
        leaving = true;
        if (isSettled() && !station.stack().associations().isEmpty()) {
            peer.hangUp();
        } else {
            abandon();
            screen.ended(failure);
        }
    }

    @Override
    public void abandon() {
        watching.close();
        jobs.forEach(peer::cancel);
        peer.withdraw(failed);
        peer.hangUp();
        station.stack().associations().forEach(association -> association.abort("the terminal has ended"));
    }

    private void lost(Address address, String reason) {
        if (leaving) {
            screen.ended(failure);
        } else if (everOpen) {
            screen.show(AirText.display("*** " + reason + "; calling again"));
        } else {
            abandon();
            screen.ended(Optional.of("cannot connect to " + address + ": " + reason));
        }
    }

    private void failed(String why) {
        failure = Optional.of(why);
        screen.show(AirText.display("*** " + why));
        ready.run();
    }
}
