@NullMarked
package radio.trellis.bbs.internal.yapp;

import org.jspecify.annotations.NullMarked;
