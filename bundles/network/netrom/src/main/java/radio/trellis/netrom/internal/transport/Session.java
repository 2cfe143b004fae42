package radio.trellis.netrom.internal.transport;

import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.Circuit;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.netrom.internal.wire.Datagram;

/** Joins a circuit's engine to its connection on the switchboard. */
final class Session implements ConnectionHandler, Effects {
    private final Scope scope;
    private final Transport transport;
    private final Circuit circuit;
    private final CircuitEngine engine;
    private boolean flushQueued;

    Session(Scope scope, Transport transport, Ends ends, Circuit circuit) {
        this.scope = scope;
        this.transport = transport;
        this.circuit = circuit;
        this.engine = new CircuitEngine(ends, transport.settings(), scope, this);
        circuit.handleWith(this);
    }

    CircuitEngine engine() {
        return engine;
    }

    void received(Datagram datagram) throws MalformedException {
        try {
            engine.received(datagram);
        } catch (MalformedException e) {
            engine.fail(CloseReason.failed(String.valueOf(e.getMessage())));
            throw e;
        }
        passBackPressure();
    }

    State save() {
        return engine.save().put("connection", circuit.id());
    }

    void restore(State state) {
        engine.restore(state);
        flushSoon();
    }

    @Override
    public void received(Message message) {
        engine.flow().write(message);
        flushSoon();
    }

    @Override
    public void writable() {
        engine.applicationIsReady();
    }

    @Override
    public void closed(CloseReason reason) {
        engine.close(circuit.isAborted());
    }

    @Override
    public boolean transmit(Datagram datagram) {
        return transport.carrier().send(datagram);
    }

    @Override
    public int fragmentSize() {
        return transport.carrier().fragmentSize();
    }

    @Override
    public void unanswered(int times) {
        transport.carrier().tryAnotherRoute(engine.ends().remote(), times);
    }

    @Override
    public void repeated() {
        transport.carrier().answerTheWayItCame(engine.ends().remote());
    }

    @Override
    public void connected() {
        transport.index(this);
        circuit.established(
                circuit.local(), transport.carrier().addressOf(engine.ends().remote()));
    }

    @Override
    public void deliver(Bytes data) {
        circuit.send(Message.stream(data));
    }

    @Override
    public boolean isBusy() {
        return !circuit.isWritable();
    }

    @Override
    public void ended(CloseReason reason) {
        circuit.close(reason);
        transport.remove(this);
    }

    /** Small messages that the application sent together share a packet. */
    private void flushSoon() {
        passBackPressure();
        if (!flushQueued) {
            flushQueued = true;
            scope.execute(() -> {
                flushQueued = false;
                engine.flush();
                passBackPressure();
            });
        }
    }

    private void passBackPressure() {
        circuit.setUnacknowledged(engine.flow().outstanding());
        if (engine.flow().isFull()) {
            circuit.pause();
        } else {
            circuit.resume();
        }
    }
}
