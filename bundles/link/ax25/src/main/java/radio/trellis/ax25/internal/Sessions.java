package radio.trellis.ax25.internal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.Circuit;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.State;

/** The connections that share one link, told apart by PID. They take turns to send, a message at a time. */
final class Sessions {
    private final Link link;
    private final Links links;
    private final List<Session> all = new ArrayList<>(1);

    /** Frames that have been cut from a message and not yet numbered. */
    private final Deque<Piece> cut = new ArrayDeque<>(1);

    private final Reassembly reassembly;
    private int turn;
    private boolean everUsed;

    Sessions(Link link, Links links) {
        this.link = link;
        this.links = links;
        this.reassembly = new Reassembly(links.partMessages());
    }

    Optional<Session> find(int pid) {
        for (Session session : all) {
            if (session.pid == pid) {
                return Optional.of(session);
            }
        }
        return Optional.empty();
    }

    /** Adds a connection that this node dialled. */
    void join(Circuit circuit, int pid) {
        add(circuit, pid);
    }

    /** Offers the link to the application that listens for a PID. */
    Optional<Session> offer(int pid) {
        Optional<Session> session = links.switchboard()
                .offer(link.route().localAddress(pid), link.route().peerAddress(pid))
                .map(circuit -> add(circuit, pid));
        session.ifPresent(offered -> offered.established = true);
        return session;
    }

    void establish() {
        for (Session session : all) {
            if (!session.established) {
                session.established = true;
                session.circuit.established(
                        link.route().localAddress(session.pid), link.route().peerAddress(session.pid));
            }
        }
    }

    boolean isBusy() {
        for (Session session : all) {
            if (session.closing == null && !session.circuit.isWritable()) {
                return true;
            }
        }
        return false;
    }

    boolean hasOutput() {
        return !cut.isEmpty() || all.stream().anyMatch(Session::hasOutput);
    }

    int queuedBytes() {
        return all.stream().mapToInt(Session::queuedBytes).sum() + cut.size() * Terms.STANDARD_INFORMATION;
    }

    /** The next new frame, which stays next until it is taken. */
    @Nullable
    Piece peek(int paclen) {
        for (int i = 0; i < all.size() && cut.isEmpty(); i++) {
            turn = (turn + 1) % all.size();
            Session session = all.get(turn);
            if (session.hasOutput()) {

                List<Piece> pieces = Framing.cut(session, link.terms(), link.settings(), paclen);
                pieces.forEach(this::hold);
                cut.addAll(pieces);
                session.framesOut += pieces.size();
            }
        }
        return cut.peek();
    }

    Piece take() {
        return cut.remove();
    }

    /** Takes back frames that the far station never accepted, to be numbered afresh. */
    void takeBack(List<Piece> pieces) {
        for (int i = pieces.size() - 1; i >= 0; i--) {
            cut.addFirst(pieces.get(i));
        }
    }

    void hold(Piece piece) {
        links.budget().add(piece.bytes().length());
    }

    void acknowledged(Piece piece) {
        links.budget().add(-piece.bytes().length());
        link.traffic().sent(piece.bytes().length(), links.now());
        for (Session session : all) {
            session.framesOut -= session.circuit.id() == piece.owner() ? 1 : 0;
        }
    }

    /** Passes on the next frame in sequence, and returns how many bytes that gave the application. */
    int deliver(Piece piece) {
        link.traffic().received(piece.bytes().length(), links.now());
        try {
            Optional<Message> message = reassembly.add(piece, expectsCompression());
            if (message.isEmpty() && links.partMessages().isSpent()) {
                links.count("links shed");
                link.disconnect(CloseReason.refused("the node has no room for more unfinished messages"));
            }
            message.ifPresent(this::dispatch);
            return message.map(whole -> whole.bytes().length() + Session.MESSAGE_OVERHEAD)
                    .orElse(0);
        } catch (MalformedException e) {
            // A gap in the data is never hidden.
            links.badInput(link.route(), e);
            link.disconnect(CloseReason.failed(link.route().remote() + " broke the protocol: " + e.getMessage()));
            return 0;
        }
    }

    /**
     * Brings every connection up to date, and ends those that have finished.
     *
     * @return whether the link is still wanted
     */
    boolean update(int paclen) {
        boolean wanted = !everUsed;
        for (Session session : List.copyOf(all)) {
            if (session.closing != null && session.circuit.isAborted()) {
                session.discard();
            }
            boolean finished = session.closing != null
                    && (session.circuit.isAborted() || (!session.hasOutput() && session.framesOut == 0));
            wanted |= !finished;
            session.report(paclen);
            // The last connection ends with the link, so that its application learns when the station has gone.
            if (finished && all.size() > 1) {
                remove(session, CloseReason.NORMAL);
            } else if (hasRoom(session)) {
                session.circuit.resume();
            }
        }
        return wanted;
    }

    /** Messages were taken on the terms that held then, and the far station may since have asked for shorter frames. */
    void checkQueued() {
        all.stream()
                .flatMap(session -> session.queued()
                        .flatMap(message -> Framing.problem(session, message, link.terms(), link.settings()).stream()))
                .findFirst()
                .ifPresent(problem -> link.disconnect(CloseReason.failed(problem)));
    }

    void closeAll(CloseReason reason, List<Piece> unacknowledged) {
        List.copyOf(all).forEach(session -> remove(session, reason));
        takeBack(unacknowledged);
        cut.forEach(piece -> links.budget().add(-piece.bytes().length()));
        cut.clear();
        reassembly.close();
    }

    State save() {
        return State.part()
                .put("all", all, Session::save)
                .put("cut", cut, Piece::save)
                .put("reassembly", reassembly.save())
                .put("everUsed", everUsed);
    }

    void restore(State saved) {
        for (State part : saved.getList("all")) {
            links.switchboard()
                    .reclaimCircuit(part.getLong("circuit"))
                    .ifPresent(circuit -> attach(circuit, part.getInt("pid")).restore(part));
        }
        saved.getList("cut").forEach(part -> cut.add(Piece.restore(part)));
        cut.forEach(this::hold);
        reassembly.restore(saved.getPart("reassembly"));
        everUsed = saved.getBoolean("everUsed");
    }

    /** What was agreed outlasts a reload, and the far station may have accepted an offer whose answer was lost. */
    private boolean expectsCompression() {
        return link.terms().compress() || (link.settings().compress() && !link.isIncoming());
    }

    private void dispatch(Message message) {
        int pid = message.pid();
        Optional<Session> session = find(pid);
        if (session.isEmpty()
                && pid != Pid.TEXT
                && link.phase() == Phase.CONNECTED
                && links.switchboard().isListening(link.route().localAddress(pid))) {
            session = offer(pid);
            if (session.isEmpty()) {
                link.disconnect(CloseReason.refused("the node is full"));
                return;
            }
        }
        session.or(() -> find(Pid.TEXT))
                .ifPresentOrElse(
                        taker -> {
                            taker.hasReceived = true;
                            taker.circuit.send(message);
                        },
                        () -> links.count("frames with no taker"));
    }

    private Session add(Circuit circuit, int pid) {
        if (pid != Pid.TEXT && link.isIncoming()) {
            // The caller is a node, not a user.
            find(Pid.TEXT).filter(plain -> !plain.hasReceived).ifPresent(plain -> remove(plain, CloseReason.NORMAL));
        }
        return attach(circuit, pid);
    }

    private Session attach(Circuit circuit, int pid) {
        Session session = new Session(circuit, pid, links.budget());
        all.add(session);
        everUsed = true;
        circuit.handleWith(new Handler(session));
        return session;
    }

    private void remove(Session session, CloseReason reason) {
        all.remove(session);
        session.discard();
        session.circuit.setUnacknowledged(0);
        session.circuit.close(reason);
        links.vacated(link.route().key());
    }

    /** Enough is taken from the application to fill the next burst. */
    private boolean hasRoom(Session session) {
        return links.budget().isSpent()
                ? !session.hasOutput() && session.framesOut == 0
                : session.cost() < (link.terms().window() + 8) * link.terms().paclen(link.settings());
    }

    private final class Handler implements ConnectionHandler {
        private final Session session;

        Handler(Session session) {
            this.session = session;
        }

        @Override
        public void received(Message message) {
            Optional<String> problem = Framing.problem(session, message, link.terms(), link.settings());
            if (problem.isPresent()) {
                link.disconnect(CloseReason.failed(problem.get()));
                return;
            }
            if (!hasOutput()) {
                link.transmitter().gather();
            }
            session.add(message);
            if (!hasRoom(session)) {
                session.circuit.pause();
            }
            link.update();
        }

        @Override
        public void writable() {
            link.update();
        }

        @Override
        public void closed(CloseReason reason) {
            session.closing = reason;
            link.update();
        }
    }
}
