package dev.jeton.gateway;

import com.nimbusds.jose.JWSAlgorithm;
import dev.jeton.gateway.realm.JwtStyle;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.SignIn;
import java.time.Duration;
import java.util.Map;

public final class Fixtures {
    private Fixtures() {}

    public static Realm realm() {
        JwtStyle style = new JwtStyle(JWSAlgorithm.ES256, JwtStyle.Profile.AM, JwtStyle.SubjectFormat.COMPOUND);
        Duration minute = Duration.ofMinutes(1);
        SignIn signIn = new SignIn(
                JWSAlgorithm.ES256,
                new SignIn.Lifetimes(minute, minute, minute, minute, minute, minute),
                Map.of(),
                null);
        return new Realm(
                "alpha", "https://issuer.example", "https://issuer.example", style, signIn, Map.of(), Map.of());
    }
}
