package radio.trellis.cosi.internal.acse;

import radio.trellis.api.common.MalformedException;
import radio.trellis.cosi.ber.Ber;

/** Association control (X.227) for one application context. Its states are those of the session that carries it. */
public final class Acse {
    public static final String SYNTAX = "2.2.1.0.1";
    public static final Ber RELEASE_REQUEST = Ber.of(0x62, Ber.integer(0x80, 0));
    public static final Ber RELEASE_RESPONSE = Ber.of(0x63, Ber.integer(0x80, 0));
    public static final Ber USER_ABORT = Ber.of(0x64, Ber.integer(0x80, 0));
    public static final Ber PROVIDER_ABORT = Ber.of(0x64, Ber.integer(0x80, 1));

    private static final int REQUEST = 0x60;
    private static final int RESPONSE = 0x61;
    private static final int CONTEXT = 0xA1;
    private static final int RESULT = 0xA2;
    private static final int DIAGNOSTIC = 0xA3;
    private static final int FROM_USER = 0xA1;
    private static final int CONTEXT_NOT_SUPPORTED = 2;

    private final Ber context;

    public Acse(String applicationContext) {
        this.context = Ber.of(CONTEXT, Ber.oid(applicationContext));
    }

    /** The AARQ. */
    public Ber request() {
        return Ber.of(REQUEST, context);
    }

    /** Whether an AARQ asks for this application context. */
    public boolean suits(Ber request) throws MalformedException {
        return request.expect(REQUEST).get(CONTEXT).equals(context);
    }

    /** The AARE: yes, or no for good because the application context is not supported. */
    public Ber response(boolean accepted) {
        return Ber.of(
                RESPONSE,
                context,
                Ber.of(RESULT, Ber.integer(accepted ? 0 : 1)),
                Ber.of(DIAGNOSTIC, Ber.of(FROM_USER, Ber.integer(accepted ? 0 : CONTEXT_NOT_SUPPORTED))));
    }

    public boolean isAccepted(Ber response) throws MalformedException {
        return response.expect(RESPONSE).get(RESULT).at(0).asInteger() == 0
                && response.get(CONTEXT).equals(context);
    }
}
