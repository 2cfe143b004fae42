package radio.trellis.api.mail;

import radio.trellis.api.common.Bytes;

/**
 * A message exactly as it arrived, so that the same protocol can pass it on unchanged.
 *
 * @param format who can read it, such as {@code b2f}, {@code fbb}, {@code mime} or {@code drats-form}
 */
public record Original(String format, Bytes bytes) {}
