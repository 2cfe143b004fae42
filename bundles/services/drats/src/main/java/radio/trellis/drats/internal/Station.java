package radio.trellis.drats.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.user.Throttle;
import radio.trellis.drats.internal.link.Hub;
import radio.trellis.drats.internal.link.Link;
import radio.trellis.drats.internal.link.Links;
import radio.trellis.drats.internal.message.Gateway;
import radio.trellis.drats.internal.position.Positions;
import radio.trellis.drats.internal.transfer.Progress;
import radio.trellis.drats.internal.transfer.Transfers;
import radio.trellis.drats.internal.wire.Ddt2Frame;
import radio.trellis.drats.internal.wire.Job;
import radio.trellis.drats.internal.wire.Types;

/** The node as a D-RATS station. */
public final class Station {
    private static final Logger LOG = LoggerFactory.getLogger(Station.class);
    private static final int JOB_NUMBERS = 0xFFFF;

    private final Scope scope;
    private final Hub hub;
    private final Settings.Station settings;
    private final Chat chat;
    private final Positions positions;
    private final Gateway gateway;
    private final Transfers transfers;
    private final Jobs jobs;
    private final Map<Request, CompletableFuture<Map<String, String>>> requests = new HashMap<>();

    /** By link, since a name costs nothing to change. */
    private final Throttle answers = new Throttle(20, Duration.ofSeconds(2));

    private int lastJob;

    private record Request(String station, int number) {}

    Station(Scope scope, Hub hub, Settings.Station settings, Neighbours neighbours, Optional<State> saved) {
        this.scope = scope;
        this.hub = hub;
        this.settings = settings;
        this.chat = new Chat(scope, hub, settings);
        this.positions =
                new Positions(scope, hub, settings.positions(), neighbours.aprs(), Links.part(saved, "positions"));
        this.gateway = new Gateway(scope, hub.stations(), settings.name(), neighbours.mail(), this::transfers);
        this.transfers = new Transfers(scope, hub, settings.transfers(), gateway);
        this.jobs = new Jobs(settings, transfers, gateway, positions);
        Links.part(saved, "chat").ifPresent(chat::restore);
        Links.part(saved, "transfers").ifPresent(transfers::restore);
        transfers.watch(this::count);
        gateway.start(Links.part(saved, "gateway"));
    }

    public String name() {
        return settings.name();
    }

    public Chat chat() {
        return chat;
    }

    public Positions positions() {
        return positions;
    }

    public Gateway gateway() {
        return gateway;
    }

    public Transfers transfers() {
        return transfers;
    }

    /** Asks another station to do a job. The result is its reply. */
    public CompletableFuture<Map<String, String>> ask(String station, Job job) {
        lastJob = lastJob % JOB_NUMBERS + 1;
        Chat.require(
                hub.send(new Ddt2Frame(settings.name(), station, Ddt2Frame.RPC, Types.REQUEST, lastJob, job.encode())));
        requests.values().removeIf(CompletableFuture::isDone);
        return requests.computeIfAbsent(new Request(station, lastJob), unused -> new CompletableFuture<>());
    }

    void received(Link link, Ddt2Frame frame) {
        if (frame.session() == Ddt2Frame.CHAT && frame.type() == Types.TEXT && positions.heard(link, frame)) {
            return;
        }
        if (frame.isSentence()) {
            return;
        }
        boolean forUs = frame.destination().equals(settings.name());
        if (frame.session() == Ddt2Frame.CHAT) {
            if (forUs || frame.isBroadcast()) {
                chat.received(frame, () -> mayAnswer(link));
            }
        } else if (forUs && frame.session() == Ddt2Frame.RPC) {
            rpc(link, frame);
        } else if (forUs) {
            transfers.received(frame);
        }
        gateway.heard(frame.source());
    }

    State save() {
        return State.part()
                .put("chat", chat.save())
                .put("positions", positions.save())
                .put("transfers", transfers.save())
                .put("gateway", gateway.save());
    }

    private boolean mayAnswer(Link link) {
        boolean admitted = answers.admit(link.name(), scope.now());
        if (!admitted) {
            scope.badInput(link.name() + ": too many pings and requests");
        }
        return admitted;
    }

    private void rpc(Link link, Ddt2Frame frame) {
        try {
            if (frame.type() == Types.REPLY) {
                CompletableFuture<Map<String, String>> request =
                        requests.remove(new Request(frame.source(), frame.sequence()));
                if (request != null) {
                    request.complete(Job.decodePairs(frame.text()));
                }
            } else if (frame.type() == Types.REQUEST && mayAnswer(link)) {
                reply(frame, jobs.run(Job.decode(frame.text()), frame.source(), link));
            }
        } catch (MalformedException e) {
            scope.badInput(link.name() + ": " + e.getMessage());
        } catch (IOException | UncheckedIOException e) {
            LOG.warn("drats: a request from {} failed: {}", frame.source(), e.toString());
            reply(frame, Map.of("rc", "The disk cannot be read"));
        }
    }

    private void reply(Ddt2Frame request, Map<String, String> results) {
        hub.send(new Ddt2Frame(
                settings.name(),
                request.source(),
                Ddt2Frame.RPC,
                Types.REPLY,
                request.sequence(),
                Job.encodePairs(results)));
    }

    private void count(Progress progress) {
        if (progress.isOver()) {
            LOG.info("drats: {}", progress);
            boolean failed = progress.stage() == Progress.Stage.FAILED;
            scope.counter(failed ? "transfers failed" : progress.outgoing() ? "transfers sent" : "transfers received")
                    .increment();
        }
    }
}
