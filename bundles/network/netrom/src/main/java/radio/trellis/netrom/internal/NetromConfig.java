package radio.trellis.netrom.internal;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.config.Format;

/** The keys of {@code [netrom]}. */
@ObjectClassDefinition(name = "netrom", description = "NET/ROM routing and circuits, with INP3.")
public @interface NetromConfig {
    String PID = "trellis.netrom";

    @AttributeDefinition(
            description =
                    "Each PORT:QUALITY, such as vhf:192. A quality runs from 1 to 255; 0 admits locked neighbours only.")
    String[] ports();

    @AttributeDefinition(
            name = Format.DURATION,
            min = "10000",
            max = "86400000",
            description = "Between NODES broadcasts. One also goes out soon after start.")
    long broadcast() default 1_800_000;

    @AttributeDefinition(
            min = "1",
            max = "255",
            description = "Routes that are heard with a lower quality are ignored.")
    int minQuality() default 50;

    @AttributeDefinition(
            min = "2",
            max = "255",
            description = "How many of our own broadcasts a route outlives without being heard again.")
    int obsolescence() default 6;

    @AttributeDefinition(
            min = "1",
            max = "255",
            description = "A route is advertised while its obsolescence is at least this.")
    int minObsolescence() default 4;

    @AttributeDefinition(
            min = "16",
            max = "20000",
            description = "The most destinations. One neighbour may bring three quarters of them.")
    int maxNodes() default 8000;

    @AttributeDefinition(
            description = "Applications to advertise as nodes, each ALIAS:CALL and then a quality if not 255.")
    String[] applications() default {};

    @AttributeDefinition(
            description = "Locked neighbours, each PORT CALL QUALITY and then via CALL ... if it needs digipeaters.")
    String[] neighbours() default {};

    @AttributeDefinition(description = "Locked routes, each ALIAS:CALL PORT NEIGHBOUR QUALITY.")
    String[] routes() default {};

    @AttributeDefinition(
            description =
                    "Stations that are never neighbours, each CALL or PORT CALL. They can still be reached through others.")
    String[] blocked() default {};

    @AttributeDefinition(
            description = "Whether to measure round trips and route by time with neighbours that speak INP3.")
    boolean inp3() default false;

    @AttributeDefinition(
            name = Format.DURATION,
            min = "1000",
            max = "599000",
            description = "INP3 routes that take longer are ignored.")
    long maxTime() default 90_000;

    @AttributeDefinition(min = "1", max = "30", description = "INP3 routes with more hops are ignored.")
    int maxHops() default 16;

    @AttributeDefinition(name = Format.DURATION, min = "10000", max = "900000", description = "Between INP3 probes.")
    long probe() default 300_000;

    @AttributeDefinition(min = "2", max = "127", description = "How many nodes a packet may pass.")
    int ttl() default 25;

    @AttributeDefinition(min = "1", max = "127", description = "The most packets that a circuit has unacknowledged.")
    int window() default 4;

    @AttributeDefinition(
            name = Format.DURATION,
            min = "1000",
            max = "3600000",
            description = "How long a circuit waits for an answer from its far end.")
    long timeout() default 60_000;

    @AttributeDefinition(min = "1", max = "50", description = "How often a circuit tries again before it gives up.")
    int retries() default 5;

    @AttributeDefinition(
            name = Format.DURATION,
            min = "0",
            max = "60000",
            description = "How long an acknowledgement waits for data to travel with.")
    long ackDelay() default 3000;

    @AttributeDefinition(
            name = Format.DURATION,
            min = "0",
            max = "604800000",
            description = "A circuit that has carried no data for this long is closed; 0 is never.")
    long idle() default 0;

    @AttributeDefinition(description = "Whether to offer and accept LinBPQ's compression of circuits.")
    boolean compress() default true;
}
