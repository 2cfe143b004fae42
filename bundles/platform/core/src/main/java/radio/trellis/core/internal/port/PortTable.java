package radio.trellis.core.internal.port;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Registration;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.port.DriverLink;
import radio.trellis.api.port.Port;
import radio.trellis.api.port.PortDriver;
import radio.trellis.api.port.PortListener;
import radio.trellis.api.port.Ports;
import radio.trellis.api.port.Transmission;
import radio.trellis.core.internal.loop.Loop;
import radio.trellis.core.internal.service.Holding;
import radio.trellis.core.internal.service.Mailbox;
import radio.trellis.core.internal.service.Services;
import radio.trellis.core.internal.service.Slot;
import radio.trellis.core.internal.service.Tenure;

/** The node's ports and who listens to them. */
public final class PortTable {
    private final Object lock;
    private final Loop loop;
    private final Services services;
    private final Map<String, NodePort> ports = new LinkedHashMap<>();
    private final List<Subscription> subscriptions = new ArrayList<>();
    private final List<RawReader> rawReaders = new ArrayList<>();
    private volatile Optional<Callsign> nodeCall = Optional.empty();

    public PortTable(Object lock, Loop loop, Services services) {
        this.lock = lock;
        this.loop = loop;
        this.services = services;
    }

    public Optional<Callsign> nodeCall() {
        return nodeCall;
    }

    public void setNodeCall(Callsign call) {
        synchronized (lock) {
            if (!nodeCall.equals(Optional.of(call))) {
                nodeCall = Optional.of(call);
                ports.values().forEach(NodePort::settingsChanged);
            }
        }
    }

    public void define(String name, PortSettings settings) {
        synchronized (lock) {
            named(name).define(settings);
        }
    }

    public void remove(String name) {
        synchronized (lock) {
            named(name).undefine();
            ports.values().removeIf(NodePort::isUnused);
        }
    }

    public List<Port> all() {
        synchronized (lock) {
            return ports.values().stream()
                    .filter(NodePort::isDefined)
                    .sorted(Comparator.comparingInt(Port::number))
                    .map(Port.class::cast)
                    .toList();
        }
    }

    /** Marks as down each port whose driver has left, unless its plugin is being replaced. */
    public void giveUpOnMissingDrivers() {
        synchronized (lock) {
            ports.values().forEach(port -> port.giveUpOnMissingDriver(services::isBeingReplaced));
            ports.values().removeIf(NodePort::isUnused);
        }
    }

    public Ports viewFor(Tenure tenure) {
        return new View(tenure);
    }

    void publish(Mailbox.Event<PortListener> event) {
        for (Subscription subscription : subscriptions) {
            subscription.post(event);
        }
    }

    boolean expectsRaw(String portName) {
        return rawReaders.stream().anyMatch(reader -> reader.portName.equalsIgnoreCase(portName));
    }

    private NodePort named(String name) {
        return ports.computeIfAbsent(name.toLowerCase(Locale.ROOT), key -> new NodePort(lock, loop, this, key));
    }

    private static Runnable lastWords(Port port, Bytes frame) {
        return () -> port.transmit(frame);
    }

    /** One service's ear on the ports, which goes on collecting frames while the service is replaced. */
    private final class Subscription extends Mailbox<PortListener> {
        private final boolean first;

        Subscription(Slot slot, boolean first) {
            super(lock, slot);
            this.first = first;
            subscriptions.add(first ? 0 : subscriptions.size(), this);
        }

        @Override
        protected void released() {
            subscriptions.remove(this);
        }
    }

    /** A service's word that it reads other frames than AX.25. It holds until a successor has had its say. */
    private final class RawReader implements Holding {
        private final Slot slot;
        private final String portName;
        private boolean detached;

        RawReader(Slot slot, String portName) {
            this.slot = slot;
            this.portName = portName;
        }

        @Override
        public void detach() {
            detached = true;
        }

        @Override
        public boolean resumeUnder(Tenure tenure) {
            return !detached;
        }

        @Override
        public void release(CloseReason reason) {
            slot.drop(this);
            rawReaders.remove(this);
        }
    }

    private final class View implements Ports {
        private final Tenure tenure;

        View(Tenure tenure) {
            this.tenure = tenure;
        }

        @Override
        public List<Port> all() {
            return PortTable.this.all();
        }

        @Override
        public Optional<Port> find(String nameOrNumber) {
            synchronized (lock) {
                NodePort byName = ports.get(nameOrNumber.toLowerCase(Locale.ROOT));
                if (byName != null && byName.isDefined()) {
                    return Optional.of(byName);
                }
                return all().stream()
                        .filter(port -> Integer.toString(port.number()).equals(nameOrNumber))
                        .findFirst();
            }
        }

        @Override
        public Registration subscribe(PortListener listener) {
            return subscribe(listener, false);
        }

        @Override
        public Registration subscribeFirst(PortListener listener) {
            return subscribe(listener, true);
        }

        @Override
        public Registration expectRaw(String portName) {
            RawReader reader = new RawReader(tenure.slot(), portName);
            synchronized (lock) {
                tenure.requireLive();
                tenure.slot().hold(reader);
                rawReaders.add(reader);
            }
            return () -> {
                synchronized (lock) {
                    reader.release(CloseReason.NORMAL);
                }
            };
        }

        @Override
        public Optional<Transmission> transmit(Port port, Bytes frame, Transmission.Listener listener) {
            return ((NodePort) port).transmit(frame, sent -> tenure.execute(() -> listener.finished(sent)));
        }

        @Override
        public DriverLink attach(String portName, PortDriver driver) {
            NodePort port;
            synchronized (lock) {
                port = named(portName);
            }
            Attachment attachment = new Attachment(lock, port, tenure, driver);
            synchronized (lock) {
                tenure.requireLive();
                ports.putIfAbsent(port.name(), port);
                tenure.slot().hold(attachment);
                port.attach(attachment);
            }
            return attachment;
        }

        @Override
        public void transmitIfAbandoned(Port port, Bytes frame) {
            synchronized (lock) {
                tenure.slot().ifAbandoned(lastWords(port, frame));
            }
        }

        private Registration subscribe(PortListener listener, boolean first) {
            synchronized (lock) {
                tenure.requireLive();
                Slot slot = tenure.slot();
                Subscription subscription = subscriptions.stream()
                        .filter(existing -> existing.slot().equals(slot) && existing.first == first)
                        .findFirst()
                        .orElseGet(() -> new Subscription(slot, first));
                subscription.add(listener);
                return () -> unsubscribe(subscription, listener);
            }
        }

        private void unsubscribe(Subscription subscription, PortListener listener) {
            synchronized (lock) {
                subscription.remove(listener);
                if (!tenure.isStopped() && !subscription.hasListeners()) {
                    subscription.release(CloseReason.NORMAL);
                }
            }
        }
    }
}
