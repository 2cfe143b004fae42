package radio.trellis.transfer.internal;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicyOption;
import org.osgi.service.metatype.annotations.Designate;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.service.Home;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;

/** Runs the service while there is a {@code [transfer]} section. */
@Component(
        service = TransferComponent.class,
        immediate = true,
        configurationPid = TransferComponent.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = TransferConfig.class)
public final class TransferComponent {
    static final String PID = "trellis.transfer";

    final Running<TransferService> running;

    @Activate
    public TransferComponent(
            @Reference Node node,
            @Reference Home home,
            @Reference(cardinality = ReferenceCardinality.OPTIONAL, policyOption = ReferencePolicyOption.GREEDY)
                    @Nullable
                    Mail mail,
            TransferConfig config) {
        Settings settings = Settings.of(config, home);
        running = node.startApplication(
                "transfer", scope -> new TransferService(scope, settings, Optional.ofNullable(mail)));
    }

    @Deactivate
    void stop() {
        running.close();
    }
}
