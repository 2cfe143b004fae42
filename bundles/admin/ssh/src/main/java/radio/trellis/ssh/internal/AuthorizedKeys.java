package radio.trellis.ssh.internal;

import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.PublicKey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radio.trellis.api.text.AirText;
import radio.trellis.api.text.TextFiles;

/** A file in OpenSSH's {@code authorized_keys} form. It is read at each login, so a change needs no reload. */
record AuthorizedKeys(Path file) {
    private static final Pattern KEY =
            Pattern.compile("(ssh-ed25519|ssh-rsa|ecdsa-sha2-nistp\\d+)\\s+([A-Za-z0-9+/=]+)(?:\\s+(.*))?");

    record Authorized(PublicKey key, String fingerprint, String comment) {}

    /** The keys that can be used, and why each other line cannot. */
    record Contents(List<Authorized> keys, List<String> problems) {
        Optional<Authorized> find(PublicKey offered) {
            return keys.stream()
                    .filter(each -> Arrays.equals(each.key().getEncoded(), offered.getEncoded()))
                    .findFirst();
        }
    }

    Contents read() {
        List<String> lines;
        try {
            lines = TextFiles.read(file).lines().map(String::strip).toList();
        } catch (NoSuchFileException e) {
            return new Contents(List.of(), List.of("nobody can log in until a public key is put in " + file));
        } catch (IOException e) {
            return new Contents(List.of(), List.of(file + " cannot be read: " + e));
        }
        List<Authorized> keys = new ArrayList<>();
        List<String> problems = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i);
            if (line.isEmpty() || line.startsWith("#")) {
                continue;
            }
            try {
                keys.add(parse(line));
            } catch (IllegalArgumentException e) {
                problems.add(file + ":" + (i + 1) + ": " + e.getMessage());
            }
        }
        return new Contents(keys, problems);
    }

    /** A key with options is refused, since ignoring {@code from=} or {@code command=} would give it more than was meant. */
    private static Authorized parse(String line) {
        Matcher parts = KEY.matcher(line);
        if (!parts.matches()) {
            throw new IllegalArgumentException(
                    "not used: a line is an Ed25519, ECDSA or RSA public key, with no options before it");
        }
        try {
            byte[] blob = Base64.getDecoder().decode(parts.group(2));
            // SSHD would also read certificates and hardware keys, which cannot be compared by their encoding.
            if (!new KeyBuffer(blob).getString().equals(parts.group(1))) {
                throw new IOException("the key is not of the type that its line names");
            }
            return new Authorized(
                    new KeyBuffer(blob).getRawPublicKey(),
                    KeyBuffer.fingerprint(blob),
                    AirText.display(Objects.requireNonNullElse(parts.group(3), "")));
        } catch (IOException | RuntimeException e) {
            throw new IllegalArgumentException("not used: the key is damaged or cut short", e);
        }
    }
}
