package radio.trellis.prompt.internal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.file.DurableFiles;
import radio.trellis.api.service.Home;
import radio.trellis.api.text.TextFiles;

/**
 * A numbered list of login codes, each good once. It needs no clock, which a node on a hill may not have. The file has
 * a line with its version, then the number and SHA-256 of each code that is left.
 */
final class OneTimeCodes {
    static final int COUNT = 30;

    private static final String FORMAT = "trellis login codes ";
    private static final String HEADING = FORMAT + 1;
    private static final Pattern ENTRY = Pattern.compile("\\d{1,4} [0-9a-f]{64}");

    /** No two that look alike on paper. Twelve of these are 59 bits. */
    private static final String ALPHABET = "ABCDEFGHJKMNPQRSTUVWXYZ23456789";

    private static final int LENGTH = 12;

    /** The prompt and the shell both write the file. */
    private static final Object LOCK = new Object();

    private final Path file;

    OneTimeCodes(Home home) {
        this.file = home.data().resolve("prompt-codes");
    }

    /** Replaces the list, and returns the new codes in the order of their numbers, from 1. */
    List<String> renew() throws IOException {
        SecureRandom random = new SecureRandom();
        List<String> codes = Stream.generate(() -> random.ints(LENGTH, 0, ALPHABET.length())
                        .mapToObj(index -> ALPHABET.substring(index, index + 1))
                        .collect(Collectors.joining()))
                .limit(COUNT)
                .toList();
        synchronized (LOCK) {
            write(IntStream.range(0, COUNT)
                    .mapToObj(index -> entry(index + 1, codes.get(index)))
                    .toList());
        }
        return codes;
    }

    OptionalInt next() throws IOException {
        return read().stream()
                .mapToInt(entry -> Integer.parseInt(Words.of(entry).first()))
                .findFirst();
    }

    /** Whether the code is right. If so, it is struck off on disk before this returns. */
    boolean spend(int number, String code) throws IOException {
        synchronized (LOCK) {
            List<String> left = new ArrayList<>(read());
            if (!left.remove(entry(number, Words.upper(code)))) {
                return false;
            }
            write(left);
            return true;
        }
    }

    private List<String> read() throws IOException {
        if (!Files.exists(file)) {
            return List.of();
        }
        List<String> lines = TextFiles.read(file).lines().toList();
        if (!lines.isEmpty() && lines.get(0).startsWith(FORMAT) && !lines.get(0).equals(HEADING)) {
            throw new IOException(
                    file + " was written by a newer Trellis; use that, or make a new list with prompt:codes");
        }
        if (lines.isEmpty()
                || !lines.get(0).equals(HEADING)
                || !lines.stream().skip(1).allMatch(ENTRY.asMatchPredicate())) {
            throw new IOException(file + " is damaged; make a new list with prompt:codes");
        }
        return lines.subList(1, lines.size());
    }

    private void write(List<String> entries) throws IOException {
        DurableFiles.write(
                file,
                Bytes.utf8(Stream.concat(Stream.of(HEADING), entries.stream())
                        .collect(Collectors.joining("\n", "", "\n"))));
    }

    private static String entry(int number, String code) {
        try {
            return number + " "
                    + HexFormat.of()
                            .formatHex(
                                    MessageDigest.getInstance("SHA-256").digest(code.getBytes(StandardCharsets.UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java has SHA-256", e);
        }
    }
}
