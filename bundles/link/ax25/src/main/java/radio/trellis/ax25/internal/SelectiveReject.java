package radio.trellis.ax25.internal;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import radio.trellis.api.common.Bytes;

/** The list of further frames that a multi-SREJ carries. */
final class SelectiveReject {
    private SelectiveReject() {}

    /** Every number asked for, starting with N(R). Two entries with their lowest bit set are the ends of a range. */
    static List<Integer> decode(int first, Bytes list, boolean extended) {
        int shift = extended ? 1 : 5;
        int mask = extended ? 127 : 7;
        Set<Integer> numbers = new LinkedHashSet<>(List.of(first));
        int at = 0;
        while (at < list.length()) {
            int number = list.at(at) >> shift;
            boolean range = at + 1 < list.length() && (list.at(at) & list.at(at + 1) & 1) != 0;
            int count = range ? (((list.at(at + 1) >> shift) - number) & mask) + 1 : 1;
            for (int i = 0; i < count; i++) {
                numbers.add((number + i) & mask);
            }
            at += range ? 2 : 1;
        }
        return List.copyOf(numbers);
    }

    /** Quirk: Dire Wolf does not expand ranges, so none is sent. */
    static Bytes encode(List<Integer> further, boolean extended) {
        return Bytes.of(further.stream()
                .mapToInt(number -> number << (extended ? 1 : 5))
                .toArray());
    }
}
