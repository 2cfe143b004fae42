package radio.trellis.monitor.internal;

import org.apache.felix.service.command.CommandSession;
import org.apache.felix.service.command.Descriptor;
import org.apache.felix.service.command.Parameter;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.api.service.Running;
import radio.trellis.api.shell.CommandArguments;

/** {@code monitor:capture}. */
@Component(
        service = CaptureCommand.class,
        property = {"osgi.command.scope=monitor", "osgi.command.function=capture"})
public final class CaptureCommand {
    private final Running<Capture> capture;
    private final Supervisor node;

    @Activate
    public CaptureCommand(@Reference MonitorComponent monitor, @Reference Supervisor node) {
        this.capture = monitor.capture();
        this.node = node;
    }

    @Descriptor("Record frames in a file for Wireshark; with no FILE, show or stop that")
    public String capture(
            @Descriptor("end the capture") @Parameter(names = "--stop", presentValue = "true", absentValue = "false")
                    boolean stop) {
        return capture.call(stop ? Capture::end : Capture::status);
    }

    @Descriptor("Record frames in the background, until --stop or the node's own stop")
    public String capture(
            CommandSession session,
            @Descriptor("the most MiB in the file; by default 10")
                    @Parameter(names = "--size", absentValue = "" + Capture.DEFAULT_MIB)
                    String mib,
            @Descriptor("end the capture") @Parameter(names = "--stop", presentValue = "true", absentValue = "false")
                    boolean stop,
            @Descriptor("new, or an earlier capture to add to") String file,
            @Descriptor("only on these ports") String... port) {
        // Declared here too, or Gogo would take --stop for the file's name.
        if (stop) {
            return capture(true);
        }
        if (file.startsWith("-")) {
            throw new IllegalArgumentException("'" + file + "' is no option here; --help lists them");
        }
        Capture.Settings settings = new Capture.Settings(
                session.currentDir().resolve(file).normalize(),
                CommandArguments.number("--size", mib, Capture.MAX_MIB) * Capture.MIB,
                MonitorCommand.portNames(node, port));
        return capture.call(service -> service.begin(settings));
    }
}
