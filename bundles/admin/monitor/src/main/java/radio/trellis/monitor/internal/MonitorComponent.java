package radio.trellis.monitor.internal;

import java.util.List;
import java.util.stream.Stream;
import org.osgi.service.component.ComponentContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import radio.trellis.api.monitor.FrameDecoder;
import radio.trellis.api.monitor.FrameFormatter;
import radio.trellis.api.monitor.ModulusGuess;
import radio.trellis.api.port.Packet;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;

/** Runs the monitor, and the capture that a command starts. Decoders are looked up only when a frame is shown. */
@Component(
        service = {MonitorComponent.class, FrameFormatter.class},
        immediate = true,
        reference =
                @Reference(
                        name = "decoders",
                        service = FrameDecoder.class,
                        cardinality = ReferenceCardinality.MULTIPLE,
                        policy = ReferencePolicy.DYNAMIC))
public final class MonitorComponent implements FrameFormatter {
    private final ModulusGuess modulus = new ModulusGuess();
    private final FrameText text;
    private final Running<Monitor> monitor;
    private final Running<Capture> capture;

    @Activate
    public MonitorComponent(ComponentContext component, @Reference Node node) {
        text = new FrameText(() -> Stream.ofNullable(component.locateServices("decoders"))
                .flatMap(Stream::of)
                .map(FrameDecoder.class::cast)
                .toList());
        monitor = node.startEngine("monitor", scope -> new Monitor(scope, modulus));
        try {
            capture = node.startApplication("monitor:capture", Capture::resume);
        } catch (RuntimeException e) {
            monitor.close();
            throw e;
        }
    }

    @Deactivate
    void stop() {
        capture.close();
        monitor.close();
    }

    @Override
    public List<String> format(Packet packet) {
        return packet.frame()
                .map(frame -> text.describe(modulus.takeApart(packet.port().name(), frame)))
                .orElseGet(() -> FrameText.describeOther(packet.bytes()));
    }

    FrameText text() {
        return text;
    }

    Running<Monitor> monitor() {
        return monitor;
    }

    Running<Capture> capture() {
        return capture;
    }
}
