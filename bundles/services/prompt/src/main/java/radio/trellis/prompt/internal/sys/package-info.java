@NullMarked
package radio.trellis.prompt.internal.sys;

import org.jspecify.annotations.NullMarked;
