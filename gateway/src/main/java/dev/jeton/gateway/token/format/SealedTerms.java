package dev.jeton.gateway.token.format;

import dev.jeton.gateway.realm.Realm;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.internal.GrantTerms;
import dev.jeton.schemas.internal.Sealed;

/** Keeps what a user has approved beside scopes with the grant, encrypted. Thread-safe. */
public record SealedTerms(Sealer sealer) {
    public Grant addTo(Grant grant, GrantTerms terms, Realm realm) {
        return terms.equals(GrantTerms.getDefaultInstance())
                ? grant
                : grant.toBuilder()
                        .setSealedTerms(sealer.sealForStore(
                                Sealer.Purpose.TERMS, realm, Sealed.newBuilder().setTerms(terms)))
                        .build();
    }

    /** The grant must be the stored one, and not what a JWT says of it. */
    public GrantTerms of(Grant grant, Realm realm) {
        return grant.getSealedTerms().isEmpty()
                ? GrantTerms.getDefaultInstance()
                : sealer.openFromStore(Sealer.Purpose.TERMS, realm, grant.getSealedTerms())
                        .getTerms();
    }
}
