package radio.trellis.rose.internal.wire;

/** A packet that breaks X.25, with the cause that answers it. */
public final class Violation extends Exception {
    private static final long serialVersionUID = 1L;

    private final int code;
    private final Diagnostic diagnostic;

    Violation(int code, Diagnostic diagnostic) {
        super(Diagnostic.explain(diagnostic.code()), null, false, false);
        this.code = code;
        this.diagnostic = diagnostic;
    }

    public Cause answer() {
        return Cause.of(code, diagnostic);
    }

    public Diagnostic diagnostic() {
        return diagnostic;
    }
}
