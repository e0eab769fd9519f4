package dev.jeton.gateway.realm;

import com.nimbusds.jose.JWSAlgorithm;
import java.time.Duration;
import java.util.List;

/** A set of rules that a realm or a client takes on as a whole. */
public enum SecurityProfile {
    NONE,
    /** The FAPI 2.0 Security Profile. */
    FAPI2;

    /** FAPI 2.0 5.4.1, without EdDSA, which Jeton lacks. */
    public static final List<JWSAlgorithm> FAPI2_ALGORITHMS = List.of(JWSAlgorithm.PS256, JWSAlgorithm.ES256);

    /** FAPI 2.0 5.3.2.1. */
    public static final Duration LONGEST_FAPI2_CODE = Duration.ofSeconds(60);

    /** FAPI 2.0 5.3.2.2. */
    public static final Duration LONGEST_FAPI2_PUSH = Duration.ofSeconds(599);

    /** Those with which a client may sign. */
    public List<JWSAlgorithm> algorithms() {
        return this == FAPI2 ? FAPI2_ALGORITHMS : JwtStyle.ASYMMETRIC;
    }

    /** The algorithm of ID tokens, and of whatever else is signed for a client. */
    public JWSAlgorithm signingIn(Realm realm) {
        JWSAlgorithm usual = realm.signIn().idTokenAlgorithm();
        return algorithms().contains(usual) ? usual : JWSAlgorithm.PS256;
    }

    public Duration codeLifetimeIn(Realm realm) {
        return atMost(LONGEST_FAPI2_CODE, realm.signIn().lifetimes().code());
    }

    public Duration pushLifetimeIn(Realm realm) {
        return atMost(LONGEST_FAPI2_PUSH, realm.signIn().lifetimes().pushedRequest());
    }

    private Duration atMost(Duration underFapi2, Duration configured) {
        return this == FAPI2 && configured.compareTo(underFapi2) > 0 ? underFapi2 : configured;
    }
}
