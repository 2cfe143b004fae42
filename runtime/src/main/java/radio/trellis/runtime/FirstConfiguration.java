package radio.trellis.runtime;

import java.util.Locale;
import java.util.regex.Pattern;

/**
 * The short file that {@code trellis init} writes. Whatever was not given is empty text.
 *
 * @param tnc a serial device, or the address of a modem program
 */
record FirstConfiguration(String call, String alias, String tnc, String driver, String speed, String bitrate) {
    private static final String SERIAL = "kiss-serial";
    private static final Pattern DEVICE = Pattern.compile("[/\\\\].*|(?i)COM\\d+");
    private static final Pattern PLAIN = Pattern.compile("[^\\s;\"]*");

    String text() {
        return """
            ; Trellis configuration. After a change, run 'trellis check', then node:reload in 'trellis shell'.
            ; There, config:keys lists every section, and 'config:keys port' the keys of one.

            [node]
            """
                + line("call", call.toUpperCase(Locale.ROOT), "", "stations connect to this for the node prompt")
                + line("alias", alias.toUpperCase(Locale.ROOT), "HILL", "a second name for it")
                + "\n"
                + (tnc.isEmpty() && driver.isEmpty() ? portExample() : port())
                + """

            ; To repeat APRS frames sent via WIDEn-N:
            ; [aprs]
            ; ports = radio
            """;
    }

    private static String portExample() {
        return """
            ; A port is a radio channel. This one is for Dire Wolf on the same machine:
            ; [port radio]
            ; driver = kiss-tcp
            ; address = 127.0.0.1:8001
            """;
    }

    boolean isSerial() {
        return chosenDriver().equals(SERIAL);
    }

    private String chosenDriver() {
        return !driver.isEmpty()
                ? driver.toLowerCase(Locale.ROOT)
                : DEVICE.matcher(tnc).matches() ? SERIAL : "kiss-tcp";
    }

    private String port() {
        boolean serial = isSerial();
        return "[port radio]\n"
                + line("driver", chosenDriver(), "", "kiss-tcp, kiss-serial or agwpe")
                + (serial
                        ? line("device", tnc, "/dev/ttyUSB0", "where the TNC is plugged in")
                        : line("address", tnc, "127.0.0.1:8001", "where the modem program listens"))
                + (serial || !speed.isEmpty() ? line("speed", speed, "9600", "of the serial line") : "")
                + line("bitrate", bitrate, "1200", "on the air")
                + line("txdelay", "", "300ms", "how long the transmitter takes to come up");
    }

    /** A key with no value is written as a comment, with an example. */
    private static String line(String key, String value, String example, String comment) {
        String quoted = PLAIN.matcher(value).matches()
                ? value
                : '"' + value.replace("\"", "\"\"").replaceAll("\\R", " ") + '"';
        String setting = value.isEmpty() && !example.isEmpty() ? "; " + key + " = " + example : key + " = " + quoted;
        return String.format("%-31s ; %s", setting, comment) + "\n";
    }
}
