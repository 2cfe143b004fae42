@NullMarked
package radio.trellis.cosi.internal.session;

import org.jspecify.annotations.NullMarked;
