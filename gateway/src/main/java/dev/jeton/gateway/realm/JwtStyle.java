package dev.jeton.gateway.realm;

import com.nimbusds.jose.JWSAlgorithm;
import java.util.List;
import java.util.stream.Stream;

/** How a realm's access tokens are signed and laid out. */
public record JwtStyle(JWSAlgorithm algorithm, Profile profile, SubjectFormat subjectFormat) {
    public static final List<JWSAlgorithm> ALGORITHMS = Stream.of("HS", "RS", "PS", "ES")
            .flatMap(family -> Stream.of(256, 384, 512).map(bits -> JWSAlgorithm.parse(family + bits)))
            .toList();

    public static final List<JWSAlgorithm> ASYMMETRIC = ALGORITHMS.stream()
            .filter(algorithm -> !JWSAlgorithm.Family.HMAC_SHA.contains(algorithm))
            .toList();

    public enum Profile {
        AM,
        RFC9068
    }

    public enum SubjectFormat {
        /** {@code (usr!demo)} and {@code (age!myClient)}, so that neither can pose as the other. */
        COMPOUND,
        PLAIN
    }
}
