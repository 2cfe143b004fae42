package radio.trellis.mailgateway.internal.server;

import java.io.IOException;
import java.io.OutputStream;

/** Passes an e-mail on as POP3 sends it: each line ends in CR LF, and one that starts with a dot gets another. */
final class DotLines extends OutputStream {
    private final OutputStream out;
    private int bodyLinesLeft;
    private boolean inBody;
    private boolean afterReturn;
    private int column;
    private int size;

    /** It passes the headers, and so many lines of the body. */
    DotLines(OutputStream out, int bodyLines) {
        this.out = out;
        this.bodyLinesLeft = bodyLines;
    }

    @Override
    public void write(int value) throws IOException {
        int next = value & 0xFF;
        if (inBody && bodyLinesLeft == 0) {
            return;
        }
        if (next == '\n') {
            endLine();
            return;
        }
        if (afterReturn) {
            put('\r');
        }
        afterReturn = next == '\r';
        if (!afterReturn) {
            put(next);
        }
    }

    /** Ends any last line, and returns the size of all that was passed, less the added dots. */
    int finish() throws IOException {
        if (column > 0 || afterReturn) {
            endLine();
        }
        return size;
    }

    private void put(int next) throws IOException {
        if (column++ == 0 && next == '.') {
            out.write('.');
        }
        out.write(next);
    }

    private void endLine() throws IOException {
        out.write('\r');
        out.write('\n');
        size += column + 2;
        bodyLinesLeft -= inBody ? 1 : 0;
        inBody |= column == 0;
        column = 0;
        afterReturn = false;
    }
}
