package radio.trellis.api.mail;

import radio.trellis.api.common.Bytes;

/** A file in a message. Its name is whatever the sender chose: never make a path of it. */
public record Attachment(String name, Bytes content) {}
