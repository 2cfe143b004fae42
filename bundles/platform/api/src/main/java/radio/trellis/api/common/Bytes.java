package radio.trellis.api.common;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collection;
import java.util.HexFormat;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An immutable run of bytes. Payloads travel as these, so no charset ever touches them. */
public final class Bytes {
    public static final Bytes EMPTY = new Bytes(new byte[0]);

    private final byte[] data;

    private Bytes(byte[] data) {
        this.data = data;
    }

    public static Bytes copyOf(byte[] source) {
        return new Bytes(Arrays.copyOf(source, source.length));
    }

    /** Copies {@code source[from]} up to, but not including, {@code source[to]}. */
    public static Bytes copyOf(byte[] source, int from, int to) {
        Objects.checkFromToIndex(from, to, source.length);
        return new Bytes(Arrays.copyOfRange(source, from, to));
    }

    /** Takes all that remains in the buffer. */
    public static Bytes drain(ByteBuffer source) {
        byte[] data = new byte[source.remaining()];
        source.get(data);
        return new Bytes(data);
    }

    /** The low eight bits of each value. */
    public static Bytes of(int... values) {
        byte[] data = new byte[values.length];
        for (int i = 0; i < values.length; i++) {
            data[i] = (byte) values[i];
        }
        return new Bytes(data);
    }

    public static Bytes utf8(String text) {
        return new Bytes(text.getBytes(StandardCharsets.UTF_8));
    }

    /** One byte a character: the inverse of {@link #toLatin1()}. */
    public static Bytes latin1(String text) {
        return new Bytes(text.getBytes(StandardCharsets.ISO_8859_1));
    }

    /** Reads pairs of hexadecimal digits; white space is ignored. */
    public static Bytes hex(String digits) {
        return new Bytes(HexFormat.of().parseHex(digits.replaceAll("\\s", "")));
    }

    public static Bytes join(Collection<Bytes> parts) {
        int length = 0;
        for (Bytes part : parts) {
            length += part.length();
        }
        byte[] joined = new byte[length];
        int end = 0;
        for (Bytes part : parts) {
            System.arraycopy(part.data, 0, joined, end, part.length());
            end += part.length();
        }
        return new Bytes(joined);
    }

    /** Reads exactly so many bytes, with no second copy of them. It fails if there are fewer. */
    public static Bytes read(InputStream source, int length) throws IOException {
        byte[] data = new byte[length];
        if (source.readNBytes(data, 0, length) < length) {
            throw new IOException("there are fewer than " + length + " bytes");
        }
        return new Bytes(data);
    }

    /** Makes so many bytes in place, with no second copy of them. The buffer must not be kept. */
    public static Bytes fill(int length, Consumer<ByteBuffer> writer) {
        byte[] data = new byte[length];
        writer.accept(ByteBuffer.wrap(data));
        return new Bytes(data);
    }

    public int length() {
        return data.length;
    }

    public boolean isEmpty() {
        return data.length == 0;
    }

    /** The byte at an index, from 0 to 255. */
    public int at(int index) {
        return data[index] & 0xFF;
    }

    public Bytes slice(int from, int to) {
        return from == 0 && to == data.length ? this : copyOf(data, from, to);
    }

    public Bytes slice(int from) {
        return slice(from, data.length);
    }

    public Bytes concat(Bytes tail) {
        if (isEmpty()) {
            return tail;
        }
        byte[] joined = Arrays.copyOf(data, data.length + tail.length());
        System.arraycopy(tail.data, 0, joined, data.length, tail.length());
        return new Bytes(joined);
    }

    public boolean startsWith(Bytes prefix) {
        int length = prefix.length();
        return length <= data.length && Arrays.equals(data, 0, length, prefix.data, 0, length);
    }

    /** The first index of a value at or after {@code from}, or -1. */
    public int indexOf(int value, int from) {
        for (int i = from; i < data.length; i++) {
            if (at(i) == value) {
                return i;
            }
        }
        return -1;
    }

    public byte[] toArray() {
        return Arrays.copyOf(data, data.length);
    }

    /** Appends them to a buffer that has room. */
    public void putInto(ByteBuffer target) {
        target.put(data);
    }

    /** A read-only view, with no copy made. */
    public ByteBuffer toBuffer() {
        return ByteBuffer.wrap(data).asReadOnlyBuffer();
    }

    /** One character a byte, losing nothing. Not safe to display: see {@code AirText}. */
    public String toLatin1() {
        return new String(data, StandardCharsets.ISO_8859_1);
    }

    /** As text in a known charset. Not safe to display either. */
    public String decode(Charset charset) {
        return new String(data, charset);
    }

    public String toHex() {
        return HexFormat.of().formatHex(data);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Bytes bytes && Arrays.equals(data, bytes.data);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(data);
    }

    @Override
    public String toString() {
        return toHex();
    }
}
