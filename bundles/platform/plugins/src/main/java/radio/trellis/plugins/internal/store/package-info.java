/** What the sysop has chosen, on disk. The launcher reads it too, so nothing here needs a running framework. */
@NullMarked
package radio.trellis.plugins.internal.store;

import org.jspecify.annotations.NullMarked;
