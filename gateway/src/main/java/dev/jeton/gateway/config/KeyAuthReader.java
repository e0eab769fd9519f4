package dev.jeton.gateway.config;

import dev.jeton.gateway.config.yaml.Section;
import dev.jeton.gateway.config.yaml.Value;
import dev.jeton.gateway.crypto.Authorities;
import dev.jeton.gateway.realm.KeyAuth;
import dev.jeton.gateway.realm.PublicKeys;
import dev.jeton.gateway.realm.Subnet;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads how a client authenticates with a key. Its {@code jwks} are for assertions, unless it says otherwise. */
final class KeyAuthReader {
    static final String TLS = "tlsClientAuth";
    static final String ASSERTIONS = "privateKeyJwt";
    static final List<String> KEYS = List.of("jwks", "jwksUri", TLS, ASSERTIONS);

    private static final String SELF_SIGNED = "selfSigned";
    private static final List<String> TLS_KEYS = Stream.concat(
                    Stream.of(KeyAuth.NameType.values()).map(KeyAuth.NameType::key), Stream.of(SELF_SIGNED))
            .toList();

    private KeyAuthReader() {}

    static KeyAuth read(Section client, @Nullable PublicKeys keys, boolean hasOtherCredential) {
        Optional<Value> tls = client.get(TLS);
        if (tls.isPresent()) {
            if (hasOtherCredential || client.flag(ASSERTIONS)) {
                throw tls.get()
                        .error(
                                "the client has another way to authenticate too, which would need no certificate. Remove that. At run time, set hasSecret: false.");
            }
            return byCertificate(new Section(tls.get(), TLS_KEYS), keys);
        }
        Optional<Value> assertions = client.get(ASSERTIONS);
        if (assertions.isPresent() && (assertions.get().flag() ? keys == null : !hasOtherCredential)) {
            throw assertions
                    .get()
                    .error(
                            "this leaves the client no way to authenticate. It needs jwks or jwksUri for true, and a secret for false.");
        }
        return assertions.map(Value::flag).orElse(keys != null) ? new KeyAuth.Assertion() : new KeyAuth.None();
    }

    private static KeyAuth byCertificate(Section section, @Nullable PublicKeys keys) {
        List<KeyAuth> ways = new ArrayList<>();
        for (KeyAuth.NameType type : KeyAuth.NameType.values()) {
            section.get(type.key()).ifPresent(name -> ways.add(new KeyAuth.NamedCertificate(type, nameOf(type, name))));
        }
        if (section.flag(SELF_SIGNED)) {
            if (keys == null
                    || (keys instanceof PublicKeys.Inline inline
                            && inline.keys().getKeys().stream().allMatch(key -> key.getX509CertChain() == null))) {
                throw section.error("the client's certificate must be among its keys, as x5c in jwks or at jwksUri.");
            }
            ways.add(new KeyAuth.SelfSignedCertificate());
        }
        if (ways.size() != 1) {
            throw section.error("it needs exactly one of " + String.join(", ", TLS_KEYS) + ".");
        }
        return ways.get(0);
    }

    private static String nameOf(KeyAuth.NameType type, Value value) {
        String name = value.text().strip();
        if (name.isEmpty()) {
            throw value.error("it is empty. Give the name as the certificate has it.");
        }
        if (type == KeyAuth.NameType.IP && Subnet.addressOf(name).isEmpty()) {
            throw value.error("expected an IP address.");
        }
        if (type == KeyAuth.NameType.SUBJECT_DN
                && Authorities.distinguishedName(name).isEmpty()) {
            throw value.error(
                    "this is no distinguished name. Write it as 'openssl x509 -noout -subject -nameopt RFC2253' shows it, such as CN=bank-app,O=Example.");
        }
        return name;
    }
}
