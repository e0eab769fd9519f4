package dev.jeton.gateway.admin.am;

/** A setting of an AM client that Jeton does not carry over as it is. It never quotes a secret. */
public record Loss(String field, Weight weight, String consequence) {
    /** What follows for the import. */
    public enum Weight {
        /** The client can do less, or no more than before. */
        HARMLESS,
        /** It has lost a protection, so it is imported disabled. */
        WEAKENS,
        /** It could not authenticate as it did, so it is not imported. */
        FATAL
    }
}
