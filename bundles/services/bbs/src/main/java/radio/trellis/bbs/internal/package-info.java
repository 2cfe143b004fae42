@NullMarked
package radio.trellis.bbs.internal;

import org.jspecify.annotations.NullMarked;
