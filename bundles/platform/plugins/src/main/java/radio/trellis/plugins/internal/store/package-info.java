/** What the sysop has chosen, on disk. The launcher reads it too, so reading needs neither a framework nor the API. */
@NullMarked
package radio.trellis.plugins.internal.store;

import org.jspecify.annotations.NullMarked;
