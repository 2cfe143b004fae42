package radio.trellis.api.admin;

import java.time.Duration;

/**
 * What was done to a plugin.
 *
 * @param summary a sentence for the sysop
 * @param pause how long the plugin's services were given no events
 */
public record PluginChange(String summary, Duration pause) {}
