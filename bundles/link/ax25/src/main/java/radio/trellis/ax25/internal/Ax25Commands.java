package radio.trellis.ax25.internal;

import java.util.Objects;
import java.util.concurrent.ExecutionException;
import org.apache.felix.service.command.Descriptor;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.service.Running;
import radio.trellis.api.text.Table;

/** The sysop's commands for links. */
@Component(
        service = Ax25Commands.class,
        property = {
            "osgi.command.scope=ax25",
            "osgi.command.function=links",
            "osgi.command.function=disconnect",
            "osgi.command.function=test"
        })
public final class Ax25Commands {
    private static final String STATION = "CALL, or PORT/CALL";
    private static final int USUAL_TEST_LENGTH = 32;

    private final Running<Ax25Network> network;

    @Activate
    public Ax25Commands(@Reference Ax25Component component) {
        this.network = component.running();
    }

    @Descriptor("show every AX.25 link and what it has learnt")
    public Table links() {
        return network.call(Ax25Network::links);
    }

    @Descriptor("disconnect a station now, discarding what is queued for it")
    public String disconnect(@Descriptor(STATION) String station) {
        return network.call(ax25 -> ax25.disconnect(station));
    }

    @Descriptor("send a TEST frame and time the echo")
    public String test(@Descriptor(STATION + ", with ?via=A,B if needed") String station) {
        return test(station, USUAL_TEST_LENGTH);
    }

    @Descriptor("send a TEST frame of some length and time the echo")
    public String test(
            @Descriptor(STATION + ", with ?via=A,B if needed") String station,
            @Descriptor("bytes of data, up to 256") int length) {
        try {
            return network.call(ax25 -> ax25.test(station, length)).get();
        } catch (ExecutionException e) {
            throw new IllegalArgumentException(
                    Objects.requireNonNull(e.getCause()).getMessage(), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return "Interrupted";
        }
    }
}
