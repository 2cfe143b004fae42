package radio.trellis.config.internal.osgi;

import java.io.IOException;
import java.lang.reflect.Array;
import java.time.Duration;
import java.util.Dictionary;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.cm.ConfigurationEvent;
import org.osgi.service.cm.ConfigurationListener;
import radio.trellis.config.internal.plan.Setting;

/** The file's settings as Configuration Admin holds them. They stay there while this bundle is replaced. */
final class ConfigAdminStore {
    /** Marks a configuration as ours. The leading dot keeps it out of service properties. */
    private static final String HEADING = ".section";

    /** Bound to no bundle, so that a plugin's next version receives it too. */
    private static final String ANY_BUNDLE = "?";

    private static final String MARKER_PID = "radio.trellis.config.settled";

    private final BundleContext context;
    private final ConfigurationAdmin admin;

    ConfigAdminStore(BundleContext context, ConfigurationAdmin admin) {
        this.context = context;
        this.admin = admin;
    }

    List<Setting> current() throws IOException {
        try {
            Configuration[] ours = admin.listConfigurations("(" + HEADING + "=*)");
            return ours == null
                    ? List.of()
                    : Stream.of(ours).map(ConfigAdminStore::setting).toList();
        } catch (InvalidSyntaxException e) {
            throw new IllegalStateException(e);
        }
    }

    void put(Setting setting) throws IOException {
        Map<String, Object> properties = new HashMap<>();
        setting.properties()
                .forEach((id, value) -> properties.put(id, value instanceof List<?> list ? array(list) : value));
        properties.put(HEADING, setting.heading());
        configuration(setting).update(FrameworkUtil.asDictionary(properties));
    }

    void remove(Setting setting) throws IOException {
        configuration(setting).delete();
    }

    /**
     * Waits until components have acted on every change so far, and says whether they did in time. Events are
     * delivered in order on one thread, on which components also start and stop, so it waits for one more.
     */
    boolean settle(Duration patience) throws IOException {
        CountDownLatch delivered = new CountDownLatch(1);
        Configuration marker =
                admin.getFactoryConfiguration(MARKER_PID, UUID.randomUUID().toString(), ANY_BUNDLE);
        String pid = marker.getPid();
        ConfigurationListener listener = event -> {
            if (event.getType() == ConfigurationEvent.CM_DELETED
                    && event.getPid().equals(pid)) {
                delivered.countDown();
            }
        };
        ServiceRegistration<?> listening = context.registerService(ConfigurationListener.class, listener, null);
        try {
            marker.delete();
            return delivered.await(patience.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        } finally {
            listening.unregister();
        }
    }

    private Configuration configuration(Setting setting) throws IOException {
        return setting.name().isEmpty()
                ? admin.getConfiguration(setting.pid(), ANY_BUNDLE)
                : admin.getFactoryConfiguration(setting.pid(), setting.name(), ANY_BUNDLE);
    }

    private static Setting setting(Configuration configuration) {
        Dictionary<String, Object> stored = configuration.getProperties();
        Map<String, Object> properties = new TreeMap<>();
        FrameworkUtil.asMap(stored)
                .forEach((id, value) -> properties.put(id, value instanceof Object[] items ? List.of(items) : value));
        properties.keySet().removeAll(Set.of(HEADING, "service.pid", ConfigurationAdmin.SERVICE_FACTORYPID));
        String factory = configuration.getFactoryPid();
        String heading = String.valueOf(stored.get(HEADING));
        return factory == null
                ? new Setting(configuration.getPid(), "", heading, properties)
                : new Setting(factory, configuration.getPid().substring(factory.length() + 1), heading, properties);
    }

    private static Object[] array(List<?> items) {
        Class<?> type = items.isEmpty() ? String.class : items.get(0).getClass();
        return items.toArray((Object[]) Array.newInstance(type, 0));
    }
}
