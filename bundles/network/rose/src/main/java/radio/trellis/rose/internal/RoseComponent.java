package radio.trellis.rose.internal;

import java.util.List;
import java.util.function.Function;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicyOption;
import org.osgi.service.metatype.annotations.Designate;
import radio.trellis.api.service.Identity;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;
import radio.trellis.rose.internal.engine.RoseSwitch;

/** Runs the switch while there is a {@code [rose]} section. */
@Component(
        service = RoseComponent.class,
        immediate = true,
        configurationPid = RoseConfig.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = RoseConfig.class)
public final class RoseComponent {
    private final Running<RoseSwitch> running;

    @Activate
    public RoseComponent(
            @Reference Node node,
            @Reference Identity identity,
            @Reference(policyOption = ReferencePolicyOption.GREEDY) List<NeighbourSection> neighbours,
            RoseConfig config) {
        RoseSettings settings = RoseSettings.of(identity.call(), config, NeighbourSection.inOrder(neighbours));
        running = node.startEngine("rose", scope -> new RoseSwitch(scope, settings));
    }

    <T> T call(Function<RoseSwitch, T> question) {
        return running.call(question);
    }

    @Deactivate
    void stop() {
        running.close();
    }
}
