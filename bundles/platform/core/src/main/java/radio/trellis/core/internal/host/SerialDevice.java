package radio.trellis.core.internal.host;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import radio.trellis.api.connection.CloseReason;

/** A serial line, through jSerialComm. That library lives on the launcher's class path, as its native part must. */
final class SerialDevice implements BlockingStream.Device {
    private static final int DATA_BITS = 8;
    private static final int BITS_A_BYTE_ON_THE_LINE = 10;

    /** A read returns this often even with no input, in case closing the line does not wake it. */
    private static final int READ_PATIENCE_MILLIS = 1000;

    /** A TNC whose buffer is full may hold the line off for as long as the channel is busy. */
    private static final Duration HOLD_OFF = Duration.ofMinutes(2);

    /** For a line that was given up a moment ago, as when its speed is changed. */
    private static final int CLOSE_PATIENCE_SECONDS = 1;

    /**
     * By real path. Quirk: the library keeps one native record for each path, whatever link led there. A second open
     * is reported as a missing device, and two at the same moment spoil each other's descriptor.
     */
    private static final Map<String, Semaphore> CLAIMS = new ConcurrentHashMap<>();

    private final SerialPort port;
    private final Semaphore claim;

    private SerialDevice(SerialPort port, Semaphore claim) {
        this.port = port;
        this.claim = claim;
    }

    static SerialDevice open(String device, int speed, boolean hardwareFlow) throws IOException, InterruptedException {
        SerialPort port = find(device);
        port.setComPortParameters(speed, DATA_BITS, SerialPort.ONE_STOP_BIT, SerialPort.NO_PARITY);
        port.setFlowControl(
                hardwareFlow
                        ? SerialPort.FLOW_CONTROL_RTS_ENABLED | SerialPort.FLOW_CONTROL_CTS_ENABLED
                        : SerialPort.FLOW_CONTROL_DISABLED);
        // Closing discards what has not left yet, so each write waits until it has.
        port.setComPortTimeouts(
                SerialPort.TIMEOUT_READ_SEMI_BLOCKING | SerialPort.TIMEOUT_WRITE_BLOCKING, READ_PATIENCE_MILLIS, 0);
        Semaphore claim = CLAIMS.computeIfAbsent(port.getSystemPortPath(), path -> new Semaphore(1));
        if (!claim.tryAcquire(CLOSE_PATIENCE_SECONDS, TimeUnit.SECONDS)) {
            throw new IOException("this node already has " + port.getSystemPortPath()
                    + " open; ports on one TNC must all give it the same name");
        }
        if (!port.openPort()) {
            claim.release();
            throw new IOException(whyNotOpen(port.getLastErrorCode(), System.getProperty("os.name", "")));
        }
        return new SerialDevice(port, claim);
    }

    /** The library passes on each system's own error numbers. */
    static String whyNotOpen(int error, String system) {
        String missing = "device not found";
        String inUse = "the device is in use by another program";
        String other = "the device cannot be opened (system error " + error + ")";
        if (system.startsWith("Windows")) {
            return switch (error) {
                case 2, 3 -> missing;
                case 5, 32 -> inUse;
                default -> other;
            };
        }
        return switch (error) {
            case 2, 6, 19 -> missing;
            case 1, 13 -> "permission denied; on Linux, add the node's user to the group dialout";
            case 5 -> "input/output error; there may be no hardware behind this device";
            case 11, 16, 35 -> inUse;
            case 21, 25 -> "not a serial device";
            default -> other;
        };
    }

    @Override
    public int read(byte[] buffer) {
        return port.readBytes(buffer, buffer.length);
    }

    @Override
    public void write(byte[] bytes) throws IOException {
        for (int done = 0; done < bytes.length; ) {
            int count = port.writeBytes(bytes, bytes.length - done, done);
            if (count <= 0) {
                throw new IOException("the device has gone away");
            }
            done += count;
        }
    }

    @Override
    public Optional<Duration> writePatience(int length) {
        return Optional.of(HOLD_OFF.plusSeconds((long) length * BITS_A_BYTE_ON_THE_LINE / port.getBaudRate()));
    }

    @Override
    public CloseReason endOfInput() {
        return CloseReason.failed("the device has gone away");
    }

    @Override
    public void close() {
        port.closePort();
        claim.release();
    }

    /** Follows a link afresh each time, so a name under /dev/serial/by-id finds a TNC that came back elsewhere. */
    private static SerialPort find(String device) throws IOException {
        // Given a path that is missing, the library would try the same name under /dev, which is another device.
        if (device.startsWith("/") && !Files.exists(Path.of(device))) {
            throw new IOException("device not found");
        }
        try {
            return SerialPort.getCommPort(device);
        } catch (SerialPortInvalidPortException e) {
            throw new IOException("device not found", e);
        }
    }
}
