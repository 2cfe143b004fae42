@NullMarked
package radio.trellis.core.internal.service;

import org.jspecify.annotations.NullMarked;
