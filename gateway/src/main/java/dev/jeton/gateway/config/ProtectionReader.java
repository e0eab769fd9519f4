package dev.jeton.gateway.config;

import com.nimbusds.jose.JWSAlgorithm;
import dev.jeton.gateway.config.yaml.Section;
import dev.jeton.gateway.config.yaml.Value;
import dev.jeton.gateway.realm.Protection;
import dev.jeton.gateway.realm.SecurityProfile;
import java.util.List;

/** Reads what a realm or a client demands beyond OAuth's own rules. */
final class ProtectionReader {
    static final String PROFILE = "securityProfile";
    static final String REQUIRE_DPOP = "requireDpop";
    static final String CERTIFICATE_BOUND = "certificateBoundTokens";
    static final String REQUEST_ALGORITHM = "requestObjectAlgorithm";
    static final String REQUIRE_SIGNED = "requireSignedRequests";
    static final String REQUIRE_PKCE = "requirePkce";

    static final List<String> REALM_KEYS = List.of(PROFILE, REQUIRE_PKCE);
    static final List<String> CLIENT_KEYS =
            List.of(PROFILE, REQUIRE_PKCE, REQUIRE_DPOP, CERTIFICATE_BOUND, REQUIRE_SIGNED, REQUEST_ALGORITHM);

    private ProtectionReader() {}

    static Protection read(Section section, Protection inherited) {
        SecurityProfile profile = section.get(PROFILE)
                .map(value -> value.oneOf(List.of(SecurityProfile.values())))
                .orElse(inherited.profile());
        if (inherited.isFapi2() && profile != SecurityProfile.FAPI2) {
            throw section.require(PROFILE)
                    .error(
                            "the realm has securityProfile: fapi2, which holds for all of its clients. Move this one to another realm.");
        }
        boolean fapi2 = profile == SecurityProfile.FAPI2;
        return new Protection(
                profile,
                constraint(section, fapi2),
                fapi2 || section.get(REQUIRE_PKCE).map(Value::flag).orElse(inherited.requirePkce()),
                section.flag(REQUIRE_SIGNED),
                section.get(REQUEST_ALGORITHM)
                        .map(value -> List.of(value.oneOf(profile.algorithms(), JWSAlgorithm::getName)))
                        .orElse(profile.algorithms()));
    }

    private static Protection.SenderConstraint constraint(Section section, boolean fapi2) {
        if (!section.flag(CERTIFICATE_BOUND)) {
            return fapi2 || section.flag(REQUIRE_DPOP)
                    ? Protection.SenderConstraint.DPOP
                    : Protection.SenderConstraint.OPTIONAL_DPOP;
        }
        if (section.flag(REQUIRE_DPOP)) {
            throw section.require(REQUIRE_DPOP)
                    .error("a token is bound to one thing, and there is certificateBoundTokens too. Keep one of them.");
        }
        return Protection.SenderConstraint.CERTIFICATE;
    }
}
