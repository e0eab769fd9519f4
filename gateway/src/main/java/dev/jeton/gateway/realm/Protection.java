package dev.jeton.gateway.realm;

import com.nimbusds.jose.JWSAlgorithm;
import java.util.List;

/**
 * What a client must do beyond what OAuth asks of all. Whatever its profile implies is set here too.
 *
 * @param requestAlgorithms those that may sign its request objects
 */
public record Protection(
        SecurityProfile profile,
        SenderConstraint constraint,
        boolean requirePkce,
        boolean requireSignedRequests,
        List<JWSAlgorithm> requestAlgorithms) {
    public static final Protection NONE = new Protection(
            SecurityProfile.NONE, SenderConstraint.OPTIONAL_DPOP, false, false, SecurityProfile.NONE.algorithms());

    /** What its access tokens are bound to. */
    public enum SenderConstraint {
        /** The key of a DPoP proof, if it sends one. */
        OPTIONAL_DPOP,
        DPOP,
        CERTIFICATE
    }

    public boolean isFapi2() {
        return profile == SecurityProfile.FAPI2;
    }
}
