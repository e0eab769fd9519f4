package dev.jeton.gateway.token.macaroon;

import com.github.nitram509.jmacaroons.CaveatPacket;
import com.github.nitram509.jmacaroons.Macaroon;
import com.github.nitram509.jmacaroons.MacaroonsSerializer;
import com.github.nitram509.jmacaroons.MacaroonsVerifier;
import com.github.nitram509.jmacaroons.NotDeSerializableException;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.gateway.realm.TokenPolicy;
import dev.jeton.gateway.token.format.Issuance;
import dev.jeton.gateway.token.format.MintedToken;
import dev.jeton.gateway.token.format.References;
import dev.jeton.gateway.token.format.Sealer;
import dev.jeton.http.Limits;
import dev.jeton.schemas.internal.Sealed;
import java.util.List;
import java.util.Optional;

/**
 * Wraps an access token into a macaroon, in libmacaroons' V2 format, and unwraps it. The identifier is the token itself, encrypted, so that nobody can
 * take it out and leave the caveats behind. Thread-safe.
 */
public final class Macaroons {
    private static final int MAX_CAVEATS = 32;

    /** An authentic macaroon's token, and what it has been narrowed by. */
    public record Unwrapped(String token, Realm realm, Caveats caveats) {}

    private final Sealer sealer;
    private final byte[] rootKey;

    public Macaroons(References references) {
        sealer = new Sealer(references);
        rootKey = references.deriveKey("macaroon");
    }

    /** The token in the format that its client has. */
    public MintedToken wrap(MintedToken minted, Issuance issuance) {
        if (issuance.client().tokens().format() != TokenPolicy.Format.MACAROON) {
            return minted;
        }
        Realm realm = issuance.realm();
        String identifier = realm.name() + ":"
                + sealer.seal(
                        Sealer.Purpose.MACAROON,
                        realm,
                        Sealed.newBuilder().setInnerToken(minted.text()),
                        minted.token().getExpiresAtMs());
        // One that is too large is refused by the caller. The library would meet it with an assertion.
        String text = identifier.length() > Limits.TOKEN_BYTES
                ? identifier
                : Macaroon.create(realm.issuer(), rootKey, identifier).serialize(MacaroonsSerializer.V2);
        return new MintedToken(text, minted.token(), minted.contentBytes());
    }

    /** Empty unless it is one of Jeton's, with first-party caveats alone, and none of them taken off. */
    public Optional<Unwrapped> unwrap(String text, Settings settings) {
        Macaroon macaroon;
        try {
            macaroon = Macaroon.deserialize(text, MacaroonsSerializer.V2);
        } catch (NotDeSerializableException malformed) {
            return Optional.empty();
        }
        List<CaveatPacket> packets = List.of(macaroon.caveatPackets);
        // The library leaves a caveat that it is told to refuse out of the signature's chain. So it takes all here, and
        // Caveats judges them.
        if (packets.size() > MAX_CAVEATS
                || packets.stream().anyMatch(packet -> packet.type != CaveatPacket.Type.cid)
                || !new MacaroonsVerifier(macaroon)
                        .satisfyGeneral(caveat -> true)
                        .isValid(rootKey)) {
            return Optional.empty();
        }
        String[] realmAndSealed = macaroon.identifier.split(":", 2);
        Caveats caveats =
                new Caveats(packets.stream().map(CaveatPacket::getValueAsText).toList());
        return Optional.ofNullable(settings.realms().get(realmAndSealed[0]))
                .flatMap(realm -> sealer.open(Sealer.Purpose.MACAROON, realm, realmAndSealed[1])
                        .map(opened -> new Unwrapped(opened.getInnerToken(), realm, caveats)));
    }
}
