package radio.trellis.transfer.internal;

import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;
import radio.trellis.api.file.DurableFiles;
import radio.trellis.api.service.Scope;
import radio.trellis.api.text.AirText;
import radio.trellis.api.text.Table;
import radio.trellis.transfer.internal.client.Job;
import radio.trellis.transfer.internal.rtp.Content;
import radio.trellis.transfer.internal.rtp.Disk;

/** The sysop's transfers. Each is a small file, written before it is accepted and again when it has ended. */
final class JobQueue {
    private static final Logger LOG = LoggerFactory.getLogger(JobQueue.class);
    private static final String VERSION = "1";
    private static final int MAX_WAITING = 1000;
    private static final int ENDED_KEPT = 50;

    /** What was asked for. The outcome is empty text until it has ended. */
    record Order(boolean send, Address address, String name, Path file, String outcome) {
        Order ended(String how) {
            return new Order(send, address, name, file, how);
        }
    }

    private final Scope scope;
    private final Station station;
    private final Path folder;
    private final NavigableMap<Integer, Order> orders = new TreeMap<>();
    private final Map<Integer, Job> running = new HashMap<>();
    private int lastNumber;

    JobQueue(Scope scope, Station station, Path folder) throws IOException {
        this.scope = scope;
        this.station = station;
        this.folder = folder;
        for (Path file : Disk.list(folder)) {
            if (Disk.name(file).matches("[0-9]{1,9}\\.job")) {
                load(Integer.parseInt(Disk.name(file).replace(".job", "")), file);
            }
        }
        orders.forEach(this::start);
    }

    int add(Order order) {
        if (running.size() >= MAX_WAITING) {
            throw new IllegalArgumentException("the queue is full, with " + MAX_WAITING + " transfers");
        }
        order.address().option(Address.FROM).ifPresent(Callsign::parse);
        try {
            store(++lastNumber, order);
        } catch (IOException e) {
            throw new IllegalArgumentException("cannot write the queue: " + e, e);
        }
        start(lastNumber, order);
        return lastNumber;
    }

    void cancel(int number) {
        Job job = running.get(number);
        Order order = orders.get(number);
        if (job == null || order == null) {
            throw new IllegalArgumentException("no transfer " + number + " is waiting; see transfer:queue");
        }
        station.peer(order.address()).cancel(job);
        end(number, order.ended("cancelled"));
    }

    Table table() {
        Table table = new Table("No", "Does", "Name", "Station", "State");
        orders.forEach((number, order) -> {
            Job job = running.get(number);
            table.add(
                    number,
                    order.send() ? "send" : "get",
                    order.name(),
                    order.address(),
                    job == null
                            ? order.outcome()
                            : job.progress() + ", "
                                    + station.peer(order.address()).state());
        });
        return table;
    }

    private void start(int number, Order order) {
        if (order.outcome().isEmpty()) {
            Job job = order.send()
                    ? Job.send(order.name(), Content.of(order.file()))
                    : Job.fetch(order.name(), order.file());
            running.put(number, job);
            station.peer(order.address())
                    .add(job.whenEnded(failure -> end(
                            number,
                            order.ended(failure.map(why -> "failed: " + why.reason())
                                    .orElse("done")))));
        }
    }

    private void end(int number, Order order) {
        running.remove(number);
        LOG.info(
                "Transfer {} of {} with {}: {}",
                number,
                AirText.display(order.name()),
                order.address(),
                order.outcome());
        try {
            store(number, order);
            List<Integer> ended = orders.descendingKeySet().stream()
                    .filter(each -> !running.containsKey(each))
                    .skip(ENDED_KEPT)
                    .toList();
            for (Integer old : ended) {
                orders.remove(old);
                Files.deleteIfExists(folder.resolve(old + ".job"));
            }
        } catch (IOException e) {
            orders.put(number, order);
            scope.reportTrouble("cannot write the queue: " + e);
        }
    }

    private void store(int number, Order order) throws IOException {
        Properties keys = new Properties();
        keys.putAll(Map.of(
                "version",
                VERSION,
                "send",
                Boolean.toString(order.send()),
                "address",
                order.address().toString(),
                "name",
                order.name(),
                "file",
                order.file().toString(),
                "outcome",
                order.outcome()));
        StringWriter text = new StringWriter();
        keys.store(text, null);
        DurableFiles.write(folder.resolve(number + ".job"), Bytes.utf8(text.toString()));
        orders.put(number, order);
    }

    private void load(int number, Path file) {
        lastNumber = Math.max(lastNumber, number);
        try {
            Properties keys = new Properties();
            keys.load(new StringReader(Files.readString(file)));
            if (!VERSION.equals(keys.getProperty("version"))
                    || !keys.keySet().containsAll(Set.of("send", "address", "name", "file"))) {
                throw new IOException("it is not a transfer of version " + VERSION);
            }
            orders.put(
                    number,
                    new Order(
                            Boolean.parseBoolean(keys.getProperty("send")),
                            Address.parse(keys.getProperty("address")),
                            keys.getProperty("name"),
                            Path.of(keys.getProperty("file")),
                            keys.getProperty("outcome", "")));
        } catch (IOException | IllegalArgumentException e) {
            scope.reportTrouble(file + " is left alone: " + e.getMessage());
        }
    }
}
