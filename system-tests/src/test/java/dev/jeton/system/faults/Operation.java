package dev.jeton.system.faults;

/**
 * One request, as its client saw it. Times are from one monotonic clock.
 *
 * @param region where it was sent, or whose feed the verifier follows
 * @param detail who answered and how, if that was no plain success
 */
record Operation(Kind kind, Held token, String region, Outcome outcome, long start, long end, String detail) {
    /** A grant, as the client that holds it knows it. */
    record Grant(int number, boolean clientSide, String client) {
        String realm() {
            return clientSide ? "signed" : "server";
        }
    }

    /** A token, with what its holder knows about it. */
    record Held(Grant grant, Type type, String text) {
        /** Stands in where a request presents no token. */
        static Held nothingOf(Grant grant) {
            return new Held(grant, Type.NONE, "");
        }

        boolean isAccessJwt() {
            return type == Type.ACCESS && grant.clientSide();
        }

        @Override
        public String toString() {
            return "%s ...%s of grant %d in %s"
                    .formatted(type, text.substring(Math.max(0, text.length() - 6)), grant.number(), grant.realm());
        }
    }

    enum Type {
        NONE,
        CODE,
        ACCESS,
        REFRESH
    }

    enum Kind {
        ISSUE,
        /** The exchange of an authorization code. */
        REDEEM,
        REFRESH,
        REVOKE,
        INTROSPECT,
        /** A request of {@link ClientChurn}, which judges the answer itself. */
        MANAGE,
        /** A check by the region's offline verifier. */
        VERIFY,
        /** An introspection after the last fault has healed. */
        AUDIT,
        /** A check by a verifier that was started after the last fault had healed. */
        AUDIT_OFFLINE,
        /** A wait, at whose end every region has merged all that the others had answered at its start. */
        CONVERGE;

        boolean isAudit() {
            return this == AUDIT || this == AUDIT_OFFLINE;
        }

        /** Whether it uses up the token that it presents. */
        boolean spends() {
            return this == REDEEM || this == REFRESH;
        }

        /** Whether it is a client's request to a gateway. Only those count as the run's operations. */
        boolean isRequest() {
            return !isAudit() && this != VERIFY && this != MANAGE && this != CONVERGE;
        }
    }

    enum Outcome {
        /** 200, and for an introspection, active. From a verifier, valid. */
        YES,
        /** {@code invalid_grant}, or inactive. From a verifier, revoked. */
        NO,
        /** 503. From a verifier, unknown. */
        UNAVAILABLE,
        /** The connection broke, so the request may or may not have been carried out. */
        LOST,
        /** Any other answer. */
        WRONG
    }

    static Operation convergence(long start, long end) {
        return new Operation(Kind.CONVERGE, Held.nothingOf(new Grant(0, false, "")), "", Outcome.YES, start, end, "");
    }

    boolean failed() {
        return outcome != Outcome.YES && outcome != Outcome.NO;
    }

    boolean sharesRegionWith(Operation other) {
        return region.equals(other.region);
    }
}
