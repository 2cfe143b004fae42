package radio.trellis.plugins.internal;

import java.util.Collection;
import java.util.List;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.framework.hooks.bundle.CollisionHook;
import org.osgi.framework.hooks.resolver.ResolverHook;
import org.osgi.framework.hooks.resolver.ResolverHookFactory;
import org.osgi.framework.wiring.BundleCapability;
import org.osgi.framework.wiring.BundleRequirement;
import org.osgi.framework.wiring.BundleRevision;
import radio.trellis.api.common.Registration;

/** While it is up, a second version can be installed beside a bundle, and nothing is newly wired to the first. */
final class Curtain implements Registration {
    private final List<ServiceRegistration<?>> hooks;

    Curtain(BundleContext system, Bundle hidden) {
        CollisionHook collisions = (operation, target, others) -> others.remove(hidden);
        ResolverHookFactory resolver = triggers -> new Hider(hidden);
        hooks = List.of(
                system.registerService(CollisionHook.class, collisions, null),
                system.registerService(ResolverHookFactory.class, resolver, null));
    }

    @Override
    public void close() {
        hooks.forEach(ServiceRegistration::unregister);
    }

    private record Hider(Bundle hidden) implements ResolverHook {
        @Override
        public void filterMatches(BundleRequirement requirement, Collection<BundleCapability> candidates) {
            hideAmong(candidates);
        }

        @Override
        public void filterSingletonCollisions(BundleCapability singleton, Collection<BundleCapability> others) {
            if (singleton.getRevision().getBundle().equals(hidden)) {
                others.clear();
            }
            hideAmong(others);
        }

        @Override
        public void filterResolvable(Collection<BundleRevision> candidates) {}

        @Override
        public void end() {}

        private void hideAmong(Collection<BundleCapability> capabilities) {
            capabilities.removeIf(
                    capability -> capability.getRevision().getBundle().equals(hidden));
        }
    }
}
