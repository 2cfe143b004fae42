package radio.trellis.b2f.internal.lzhuf;

/**
 * The adaptive Huffman code of literals and match lengths. Nodes sit in slots in order of weight, with siblings side by
 * side. Both ends update it after every symbol, so it must match other programs' trees slot for slot.
 */
final class SymbolTree {
    static final int LITERALS = 256;
    private static final int SYMBOLS = LITERALS + Lzhuf.MAX_MATCH - Lzhuf.MIN_MATCH + 1;
    private static final int SLOTS = 2 * SYMBOLS - 1;
    static final int ROOT = SLOTS - 1;
    private static final int MAX_WEIGHT = 0x8000;

    /** Ends with a weight that nothing reaches. */
    private final int[] weight = new int[SLOTS + 1];

    /** The slot of the lower child; or, for a leaf, the complement of its symbol. */
    private final int[] below = new int[SLOTS];

    private final int[] parent = new int[SLOTS];
    private final int[] leaf = new int[SYMBOLS];

    SymbolTree() {
        for (int symbol = 0; symbol < SYMBOLS; symbol++) {
            weight[symbol] = 1;
            below[symbol] = ~symbol;
        }
        weight[SLOTS] = Integer.MAX_VALUE;
        joinLeaves();
    }

    boolean isLeaf(int slot) {
        return below[slot] < 0;
    }

    int symbol(int slot) {
        return ~below[slot];
    }

    int child(int slot, int bit) {
        return below[slot] + bit;
    }

    void write(int symbol, BitWriter out) {
        int code = 0;
        int length = 0;
        for (int slot = leaf[symbol]; slot != ROOT; slot = parent[slot]) {
            code |= (slot & 1) << length++;
        }
        out.write(code, length);
        count(symbol);
    }

    void count(int symbol) {
        if (weight[ROOT] == MAX_WEIGHT) {
            halveWeights();
        }
        for (int slot = leaf[symbol]; slot != ROOT; slot = parent[slot]) {
            int raised = weight[slot] + 1;
            int place = slot;
            while (weight[place + 1] < raised) {
                place++;
            }
            if (place != slot) {
                int moved = below[slot];
                weight[slot] = weight[place];
                hang(slot, below[place]);
                hang(place, moved);
                slot = place;
            }
            weight[slot] = raised;
        }
        weight[ROOT]++;
    }

    private void halveWeights() {
        int packed = 0;
        for (int slot = 0; slot < SLOTS; slot++) {
            if (isLeaf(slot)) {
                weight[packed] = (weight[slot] + 1) / 2;
                below[packed++] = below[slot];
            }
        }
        joinLeaves();
    }

    private void joinLeaves() {
        for (int end = SYMBOLS; end < SLOTS; end++) {
            int lower = 2 * (end - SYMBOLS);
            int sum = weight[lower] + weight[lower + 1];
            int place = end;
            for (; weight[place - 1] > sum; place--) {
                weight[place] = weight[place - 1];
                below[place] = below[place - 1];
            }
            weight[place] = sum;
            below[place] = lower;
        }
        for (int slot = 0; slot < SLOTS; slot++) {
            hang(slot, below[slot]);
        }
    }

    private void hang(int slot, int subtree) {
        below[slot] = subtree;
        if (subtree < 0) {
            leaf[~subtree] = slot;
        } else {
            parent[subtree] = slot;
            parent[subtree + 1] = slot;
        }
    }
}
