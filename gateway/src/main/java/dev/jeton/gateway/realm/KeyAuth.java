package dev.jeton.gateway.realm;

/** How a client authenticates with a private key of its own. */
public sealed interface KeyAuth {
    /** It does not. It may still have keys, for its request objects or for encryption. */
    record None() implements KeyAuth {}

    /** {@code private_key_jwt}: with an assertion that one of its keys has signed. */
    record Assertion() implements KeyAuth {}

    /** {@code self_signed_tls_client_auth} (RFC 8705 2.2): with a certificate that is among its keys. */
    record SelfSignedCertificate() implements KeyAuth {}

    /** {@code tls_client_auth} (RFC 8705 2.1): with a certificate from one of the realm's CAs that has this name. */
    record NamedCertificate(NameType type, String name) implements KeyAuth {}

    /** Where in a certificate a name is. */
    enum NameType {
        SUBJECT_DN("subjectDn"),
        DNS("sanDns"),
        URI("sanUri"),
        IP("sanIp"),
        EMAIL("sanEmail");

        private final String key;

        NameType(String key) {
            this.key = key;
        }

        /** In the configuration. */
        public String key() {
            return key;
        }
    }

    default boolean isByCertificate() {
        return this instanceof SelfSignedCertificate || this instanceof NamedCertificate;
    }
}
