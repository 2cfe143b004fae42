package radio.trellis.core.internal.host;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import radio.trellis.api.connection.CloseReason;

/** A serial line, through jSerialComm. That library lives on the launcher's class path, as its native part must. */
final class SerialDevice implements BlockingStream.Device {
    private static final int DATA_BITS = 8;

    /** A read returns this often even with no input, which is when a closed line's thread ends. */
    private static final int READ_PATIENCE_MILLIS = 1000;

    private final SerialPort port;

    private SerialDevice(SerialPort port) {
        this.port = port;
    }

    static SerialDevice open(String device, int speed, boolean hardwareFlow) throws IOException {
        // Given a path that is missing, the library would try the same name under /dev, which is another device.
        if (device.startsWith("/") && !Files.exists(Path.of(device))) {
            throw new IOException("device not found");
        }
        SerialPort port;
        try {
            port = SerialPort.getCommPort(device);
        } catch (SerialPortInvalidPortException e) {
            throw new IOException("device not found", e);
        }
        port.setComPortParameters(speed, DATA_BITS, SerialPort.ONE_STOP_BIT, SerialPort.NO_PARITY);
        port.setFlowControl(
                hardwareFlow
                        ? SerialPort.FLOW_CONTROL_RTS_ENABLED | SerialPort.FLOW_CONTROL_CTS_ENABLED
                        : SerialPort.FLOW_CONTROL_DISABLED);
        port.setComPortTimeouts(
                SerialPort.TIMEOUT_READ_SEMI_BLOCKING | SerialPort.TIMEOUT_WRITE_BLOCKING, READ_PATIENCE_MILLIS, 0);
        if (!port.openPort()) {
            throw new IOException(whyNotOpen(port.getLastErrorCode()));
        }
        return new SerialDevice(port);
    }

    @Override
    public int read(byte[] buffer) {
        int count = port.readBytes(buffer, buffer.length);
        // A line that has hung up reads as empty, like a quiet one; asking what is waiting tells them apart.
        return count == 0 && port.bytesAvailable() < 0 ? -1 : count;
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
    public CloseReason endOfInput() {
        return CloseReason.failed("the device has gone away");
    }

    @Override
    public void close() {
        port.closePort();
    }

    private static String whyNotOpen(int errno) {
        return switch (errno) {
            case 2 -> "device not found";
            case 5, 13 -> "permission denied; on Linux, add the node's user to the group dialout";
            case 11, 16 -> "the device is in use by another program";
            case 21, 25 -> "not a serial device";
            default -> "the device cannot be opened (system error " + errno + ")";
        };
    }
}
