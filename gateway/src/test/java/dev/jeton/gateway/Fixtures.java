package dev.jeton.gateway;

import com.nimbusds.jose.JWSAlgorithm;
import dev.jeton.gateway.realm.JwtStyle;
import dev.jeton.gateway.realm.Realm;
import java.util.Map;

public final class Fixtures {
    private Fixtures() {}

    public static Realm realm() {
        JwtStyle style = new JwtStyle(JWSAlgorithm.ES256, JwtStyle.Profile.AM, JwtStyle.SubjectFormat.COMPOUND);
        return new Realm("alpha", "https://issuer.example", "https://issuer.example", style, Map.of(), Map.of());
    }
}
