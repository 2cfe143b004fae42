package radio.trellis.transfer.internal.term;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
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

    private final Screen screen;
    private final Runnable ready;
    private final Station station;
    private final Peer peer;
    private final Registration watching;
    private final List<Job> jobs = new ArrayList<>();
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
        AtomicInteger drawn = new AtomicInteger(-1);
        String label = AirText.display(title);
        jobs.add(job);
        peer.add(job.whenAdvanced(() -> {
                    int filled = Math.min(BAR, job.percent() * BAR / 100);
                    if (drawn.getAndSet(filled) != filled) {
                        screen.show("%s [%s%s] %3d%% %s"
                                .formatted(
                                        label,
                                        "#".repeat(filled),
                                        "-".repeat(BAR - filled),
                                        job.percent(),
                                        job.progress()));
                    }
                })
                .whenEnded(why -> {
                    jobs.remove(job);
                    why.ifPresentOrElse(
                            reason -> failed(label + ": " + reason.reason()),
                            () -> screen.show("*** " + label + ": done, and the hash matches"));
                }));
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
