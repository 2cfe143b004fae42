/** Nodes, radio channels and stations on virtual time, for testing a plugin without OSGi, threads or sockets. */
@NullMarked
package radio.trellis.testkit;

import org.jspecify.annotations.NullMarked;
