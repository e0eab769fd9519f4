package dev.jeton.gateway.admin.preview;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.crypto.Randomness;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.keys.KeySet;
import dev.jeton.gateway.oauth.GrantTable;
import dev.jeton.gateway.oauth.grant.RequestedAccess;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.claims.ClaimInput;
import dev.jeton.gateway.realm.claims.Identity;
import dev.jeton.gateway.realm.directory.Directories;
import dev.jeton.gateway.token.format.Access;
import dev.jeton.gateway.token.format.Claims;
import dev.jeton.gateway.token.format.Issuance;
import dev.jeton.gateway.token.format.JwtReader;
import dev.jeton.gateway.token.format.MintedToken;
import dev.jeton.gateway.token.format.Minter;
import dev.jeton.gateway.token.format.References;
import dev.jeton.gateway.token.identity.ClaimMapper;
import dev.jeton.gateway.token.identity.IdTokens;
import dev.jeton.gateway.token.identity.Users;
import dev.jeton.gateway.token.macaroon.Macaroons;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Limits;
import dev.jeton.schemas.events.Grant;
import dev.jeton.state.query.Deadline;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Makes tokens as the token endpoint would, and shows their claims and size. It writes nothing, and shows no token. */
public record TokenPreview(Minter minter, Macaroons macaroons, IdTokens idTokens, Directories directories) {

    /** One whose keys are made for the occasion, for a command. */
    public static TokenPreview withSampleKeys(Realm realm, Directories directories) {
        KeySet keys = KeySet.sampleFor(realm);
        References references = new References(Randomness.bytes(32));
        IdTokens idTokens =
                new IdTokens(() -> keys, new JwtReader((kid, request) -> completedFuture(keys.byId(kid))), references);
        return new TokenPreview(
                new Minter(references, () -> keys, ""), new Macaroons(references), idTokens, directories);
    }

    /** The admin API's route. */
    public CompletableFuture<Map<String, Object>> answer(Request request) {
        return of(PreviewRequest.read(request.http().json()), request.realm(), request.nowMs(), request.deadline());
    }

    public CompletableFuture<Map<String, Object>> of(PreviewRequest asked, Realm realm, long nowMs, Deadline deadline) {
        return realm.findClient(asked.clientId(), deadline)
                .thenApply(found -> found.orElseThrow(() -> ErrorCode.NOT_FOUND.because(
                        "unknown_client", "The realm has no such client, or it is disabled.")))
                .thenCompose(client -> userOf(asked, realm, nowMs, deadline)
                        .thenApply(user -> describe(asked, user, client, realm, nowMs)));
    }

    private CompletableFuture<Optional<Identity>> userOf(
            PreviewRequest asked, Realm realm, long nowMs, Deadline deadline) {
        if (asked.user().isEmpty()) {
            if (asked.claims().isPresent()) {
                throw PreviewRequest.mistake("The claims are a user's, so name a user too.");
            }
            return completedFuture(Optional.empty());
        }
        String name = asked.user().get();
        if (realm.signIn().upstreamOf(name).isPresent()) {
            return completedFuture(
                    Optional.of(Identity.upstream(name, asked.claims().orElse(Map.of()))));
        }
        if (asked.claims().isPresent()) {
            return completedFuture(Optional.of(
                    realm.signIn().directory() == null || realm.users().containsKey(name)
                            ? Identity.ofFile(name, asked.claims().get())
                            : Identity.ofDirectory(name, asked.claims().get())));
        }
        return Users.named(name, realm, directories, nowMs, deadline)
                .thenApply(found -> Optional.of(found.orElseThrow(() -> ErrorCode.NOT_FOUND.because(
                        "unknown_user",
                        "The realm has no such user, or they are disabled. To make one up, give claims."))));
    }

    private Map<String, Object> describe(
            PreviewRequest asked, Optional<Identity> user, Client client, Realm realm, long nowMs) {
        Access access = user.isPresent()
                ? RequestedAccess.ofSignIn(realm, client, asked.parameters())
                : RequestedAccess.of(realm, client, asked.parameters());
        GrantType type = grantTypeOf(asked, client);
        ClaimInput input = ClaimMapper.inputOf(user, client, access, type, asked.workload());
        Grant grant = minter.newClientGrant(minter.newRoute(), realm, client.id(), nowMs)
                .setUser(user.map(Identity::name).orElse(""))
                .build();
        Issuance issuance = new Issuance(
                realm, client, grant, type, nowMs, Issuance.Terms.BEARER, ClaimMapper.claimsFor(input, realm, client));
        MintedToken token = macaroons.wrap(minter.accessToken(issuance, access), issuance);

        Map<String, Object> preview = new LinkedHashMap<>();
        objectionTo(input, client, type, token).ifPresent(why -> preview.put("refused", why));
        preview.put("storage", client.tokens().form());
        preview.put("bytes", token.text().length());
        if (token.text().length() > Limits.ADVISED_TOKEN_BYTES) {
            preview.put("warning", "It is larger than the 8 KiB that common proxies accept in a header.");
        }
        preview.put(
                "accessToken",
                Claims.of(
                        realm,
                        grant,
                        token.token(),
                        client.tokens().claims(),
                        issuance.added().access()));
        idTokens.claimsFor(token, issuance, Optional.empty()).ifPresent(claims -> preview.put("idToken", claims));
        Map<String, String> leftOut = new LinkedHashMap<>();
        client.tokens()
                .rules()
                .applyTo(input)
                .leftOut()
                .forEach((claim, outcome) -> leftOut.put(claim, ClaimMapper.explain(outcome)));
        preview.put("leftOut", leftOut);
        return preview;
    }

    private static Optional<String> objectionTo(ClaimInput input, Client client, GrantType type, MintedToken token) {
        if (!client.may(type)) {
            return Optional.of("The client does not list the grant type " + type.shortName() + ".");
        }
        return ClaimMapper.objectionTo(input, client)
                .map(why -> "The client's signInCondition refuses this user: " + why + ".")
                .or(() -> Optional.of("The token would exceed the limit of 16 KiB, or of 32 KiB for its content.")
                        .filter(why -> token.isTooLarge()));
    }

    private static GrantType grantTypeOf(PreviewRequest asked, Client client) {
        if (asked.grantType().isPresent()) {
            String name = asked.grantType().get();
            return GrantTable.types().stream()
                    .filter(type -> name.equalsIgnoreCase(type.shortName()) || name.equalsIgnoreCase(type.value()))
                    .findFirst()
                    .orElseThrow(() -> PreviewRequest.mistake("There is no such grant type."));
        }
        return asked.user().isEmpty()
                ? GrantType.CLIENT_CREDENTIALS
                : client.grantTypes().stream()
                        .filter(type ->
                                !type.equals(GrantType.CLIENT_CREDENTIALS) && !type.equals(GrantType.REFRESH_TOKEN))
                        .findFirst()
                        .orElse(GrantType.AUTHORIZATION_CODE);
    }
}
