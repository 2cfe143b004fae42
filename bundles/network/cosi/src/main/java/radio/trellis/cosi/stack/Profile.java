package radio.trellis.cosi.stack;

/** The object identifiers of an application: its context, and the abstract syntax of its remote operations. */
public record Profile(String applicationContext, String abstractSyntax) {}
