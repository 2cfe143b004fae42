package radio.trellis.runtime;

import com.fazecast.jSerialComm.SerialPort;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radio.trellis.shell.wire.ShellClient;

/** Tells a newcomer whether the TNC works. It watches a real node, so the driver that is tested is the one that will run. */
final class TncTrial {
    private static final Duration TO_COME_UP = Duration.ofSeconds(5);
    private static final Duration INTERVAL = Duration.ofMillis(200);

    private final ShellClient node;
    private final FirstConfiguration file;

    TncTrial(ShellClient node, FirstConfiguration file) {
        this.node = node;
        this.file = file;
    }

    static String serialPorts() {
        try {
            String found = Stream.of(SerialPort.getCommPorts())
                    .map(port -> "    " + port.getSystemPortPath().replace("\\\\.\\", "") + "  "
                            + port.getPortDescription().replaceAll("\\p{Cntrl}", " "))
                    .sorted()
                    .collect(Collectors.joining("\n"));
            return "Serial ports on this machine:" + (found.isEmpty() ? " none" : "\n" + found);
        } catch (LinkageError e) {
            return "The serial ports cannot be listed: " + e.getMessage();
        }
    }

    /** Ends at the first station heard. */
    void run(Duration patience) throws IOException {
        if (!await(TO_COME_UP, () -> state().startsWith("up"))) {
            System.out.println("The TNC at " + file.tnc() + " is " + state());
            System.out.println(
                    file.isSerial()
                            ? serialPorts()
                            : "Start the modem program, or correct the address in the file. The node keeps trying.");
            return;
        }
        System.out.println("Opened " + file.tnc() + ". Listening for up to " + patience.toSeconds() + " s...");
        if (await(patience, () -> heard().size() > 1)) {
            System.out.println("The TNC works. It heard:");
            heard().forEach(line -> System.out.println("    " + line));
        } else {
            System.out.println("Nothing was heard. If the channel was busy, check the radio's volume and squelch"
                    + (file.isSerial() ? ", the speed of the serial line, and that the TNC is in KISS mode." : "."));
        }
    }

    /** The last column of the only port. */
    private String state() throws IOException {
        List<String> table = node.run("node:ports").output().lines().toList();
        int column = table.isEmpty() ? -1 : table.get(0).indexOf("State");
        return column < 0 || table.size() < 2 ? "not open yet" : table.get(1).substring(column);
    }

    private List<String> heard() throws IOException {
        return node.run("node:heard").output().lines().toList();
    }

    private interface Condition {
        boolean isMet() throws IOException;
    }

    private static boolean await(Duration patience, Condition condition) throws IOException {
        long start = System.nanoTime();
        while (!condition.isMet()) {
            if (System.nanoTime() - start > patience.toNanos()) {
                return false;
            }
            LockSupport.parkNanos(INTERVAL.toNanos());
        }
        return true;
    }
}
