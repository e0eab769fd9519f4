package dev.jeton.system.faults;

/**
 * One request, as its client saw it. Times are from one monotonic clock.
 */
record Operation(Kind kind, Held token, Outcome outcome, long start, long end) {
    /** A token, with what its holder knows about it. */
    record Held(int grant, String text, boolean refresh, boolean clientSide) {
        @Override
        public String toString() {
            return (refresh ? "refresh" : "access") + " token ..." + text.substring(Math.max(0, text.length() - 6))
                    + " of grant " + grant;
        }
    }

    enum Kind {
        ISSUE,
        REFRESH,
        REVOKE,
        INTROSPECT,
        /** An introspection after the last fault has healed. */
        AUDIT
    }

    enum Outcome {
        /** 200, and for an introspection, active. */
        YES,
        /** {@code invalid_grant}, or inactive. */
        NO,
        /** 503. */
        UNAVAILABLE,
        /** The connection broke, so the request may or may not have been carried out. */
        LOST,
        /** Any other answer. */
        WRONG
    }

    boolean failed() {
        return outcome != Outcome.YES && outcome != Outcome.NO;
    }
}
