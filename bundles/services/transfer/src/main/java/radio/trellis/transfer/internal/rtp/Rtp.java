package radio.trellis.transfer.internal.rtp;

import radio.trellis.cosi.stack.Profile;

/** The numbers of the ASN.1 module in {@code docs/rtp.asn}. */
public final class Rtp {
    public static final Profile PROFILE = new Profile("2.999.1.2", "2.999.1.1").withActivities();

    public static final int LIST = 1;
    public static final int STATUS = 2;
    public static final int GET = 3;
    public static final int PUT = 4;
    public static final int WRITE = 5;
    public static final int DELETE = 6;
    public static final int TALK = 7;

    public static final int NOT_FOUND = 1;
    public static final int DENIED = 2;
    public static final int EXISTS = 3;
    public static final int REFUSED = 4;
    public static final int WRONG_HASH = 5;
    public static final int TRY_LATER = 6;

    /** With its headers, a block of this size fills one TPDU. */
    public static final int BLOCK = 976;

    public static final int MAX_BLOCK = 8192;
    public static final int MAX_LISTED = 64;
    public static final int MAX_FILES = 10_000;
    public static final int MAX_TALK = 512;
    public static final String MAIL = "mail/";

    private Rtp() {}
}
