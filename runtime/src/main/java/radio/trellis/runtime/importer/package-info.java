@NullMarked
package radio.trellis.runtime.importer;

import org.jspecify.annotations.NullMarked;
