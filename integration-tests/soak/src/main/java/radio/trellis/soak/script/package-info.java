@NullMarked
package radio.trellis.soak.script;

import org.jspecify.annotations.NullMarked;
