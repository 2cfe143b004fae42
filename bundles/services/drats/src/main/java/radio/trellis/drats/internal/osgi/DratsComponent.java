package radio.trellis.drats.internal.osgi;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.component.annotations.ReferencePolicyOption;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.position.AprsPositions;
import radio.trellis.api.service.Home;
import radio.trellis.api.service.Identity;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;
import radio.trellis.api.user.Levels;
import radio.trellis.api.user.Users;
import radio.trellis.drats.internal.Drats;
import radio.trellis.drats.internal.Neighbours;
import radio.trellis.drats.internal.Settings;

/** Runs the service while there is either section, and starts it afresh when they or the mail store come and go. */
@Component(service = DratsComponent.class, immediate = true)
public final class DratsComponent {
    private final Optional<Running<Drats>> running;

    @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
    private volatile @Nullable AprsPositions aprs;

    @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
    private volatile @Nullable Users users;

    @Activate
    public DratsComponent(
            @Reference Node node,
            @Reference Identity identity,
            @Reference Home home,
            @Reference ConfigurationAdmin sections,
            @Reference(cardinality = ReferenceCardinality.AT_LEAST_ONE, policyOption = ReferencePolicyOption.GREEDY)
                    List<Part> parts,
            @Reference(cardinality = ReferenceCardinality.OPTIONAL, policyOption = ReferencePolicyOption.GREEDY)
                    @Nullable
                    Mail mail,
            BundleContext context)
            throws IOException, InvalidSyntaxException {
        // A section that changes is away for a moment. Starting without it would drop its clients or transfers.
        if (parts.size() < count(sections)) {
            running = Optional.empty();
            return;
        }
        Settings settings = new SectionReader(
                        identity.call(),
                        home.data().resolve("drats"),
                        context.getBundle().getVersion().toString())
                .read(
                        find(parts, Part.Station.class).map(part -> part.config),
                        find(parts, Part.Ratflector.class).map(part -> part.config));
        Neighbours neighbours =
                new Neighbours(Optional.ofNullable(mail), () -> Optional.ofNullable(aprs), this::authenticate);
        running = Optional.of(node.startApplication("drats", scope -> new Drats(scope, settings, neighbours)));
    }

    @Deactivate
    void stop() {
        running.ifPresent(Running::close);
    }

    Running<Drats> running() {
        return running.orElseThrow(() -> new IllegalStateException("D-RATS is restarting; try again"));
    }

    private static int count(ConfigurationAdmin sections) throws IOException, InvalidSyntaxException {
        Configuration[] found = sections.listConfigurations(
                "(|(service.pid=" + Part.Station.PID + ")(service.pid=" + Part.Ratflector.PID + "))");
        return found == null ? 0 : found.length;
    }

    private boolean authenticate(Callsign call, String password) {
        return Optional.ofNullable(users)
                .flatMap(known -> known.authenticate(call, password))
                // What a client sends may be transmitted.
                .filter(user -> user.level() >= Levels.USER)
                .isPresent();
    }

    private static <T extends Part> Optional<T> find(List<Part> parts, Class<T> kind) {
        return parts.stream().filter(kind::isInstance).map(kind::cast).findFirst();
    }
}
