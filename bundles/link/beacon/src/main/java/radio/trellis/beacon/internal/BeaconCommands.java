package radio.trellis.beacon.internal;

import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.apache.felix.service.command.Descriptor;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicy;
import radio.trellis.api.text.Table;

/** The sysop's commands for beacons. */
@Component(
        service = BeaconCommands.class,
        property = {"osgi.command.scope=beacon", "osgi.command.function=list", "osgi.command.function=send"})
public final class BeaconCommands {
    @Reference(policy = ReferencePolicy.DYNAMIC)
    private final List<BeaconComponent> beacons = new CopyOnWriteArrayList<>();

    @Descriptor("show every beacon and when it is next sent")
    public Table list() {
        Table table = new Table("Beacon", "Sent on", "Every", "Next in", "Text");
        beacons.stream().sorted(Comparator.comparing(BeaconComponent::name)).forEach(beacon -> {
            List<String> details = beacon.running().call(Beacon::describe);
            table.add(Stream.concat(Stream.of(beacon.name()), details.stream()).toArray());
        });
        return table;
    }

    @Descriptor("send a beacon now")
    public String send(@Descriptor("the name of its section") String name) {
        return beacons.stream()
                .filter(beacon -> beacon.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("there is no [beacon " + name + "]; see beacon:list"))
                .running()
                .call(Beacon::send);
    }
}
