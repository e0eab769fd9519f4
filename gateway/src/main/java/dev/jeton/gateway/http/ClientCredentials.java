package dev.jeton.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Parameters;
import dev.jeton.http.RawRequest;
import dev.jeton.http.Refusal;
import java.net.URLDecoder;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What a request claims about its client: each id and secret in every form in which it may have been meant. */
public record ClientCredentials(List<String> ids, List<String> secrets) {
    public static ClientCredentials of(RawRequest request, Parameters form) {
        Optional<String> id = form.optional("client_id");
        Optional<String> secret = form.optional("client_secret");
        Optional<ClientCredentials> basic = request.authorization("Basic").map(ClientCredentials::fromBasic);
        if (basic.isEmpty()) {
            return new ClientCredentials(id.stream().toList(), secret.stream().toList());
        }
        if (secret.isPresent()) {
            throw twoMethods();
        }
        if (id.isPresent() && !basic.get().ids().contains(id.get())) {
            throw ErrorCode.INVALID_REQUEST.because(
                    "two_clients", "The client_id is not the one in the Authorization header.");
        }
        return basic.get();
    }

    public Stream<Client> clientsIn(Realm realm) {
        return ids.stream().flatMap(id -> realm.knownClient(id).stream());
    }

    public static Refusal twoMethods() {
        return ErrorCode.INVALID_REQUEST.because("two_methods", "Authenticate the client in one way only.");
    }

    /** Says the same whatever the reason, so that it does not tell which clients exist. */
    public static Refusal failed(String reason) {
        return ErrorCode.INVALID_CLIENT
                .because(reason, "Client authentication failed.")
                .withHeader("WWW-Authenticate", "Basic realm=\"jeton\", charset=\"UTF-8\"");
    }

    private static ClientCredentials fromBasic(String base64) {
        String pair;
        try {
            pair = new String(Base64.getDecoder().decode(base64), UTF_8);
        } catch (IllegalArgumentException notBase64) {
            throw failed("malformed_basic");
        }
        int colon = pair.indexOf(':');
        if (colon < 0) {
            throw failed("malformed_basic");
        }
        String secret = pair.substring(colon + 1);
        return new ClientCredentials(forms(pair.substring(0, colon)), secret.isEmpty() ? List.of() : forms(secret));
    }

    // RFC 6749 2.3.1 asks for form encoding, but many clients, Kafka's among them, send the raw text.
    private static List<String> forms(String sent) {
        try {
            String decoded = URLDecoder.decode(sent, UTF_8);
            return decoded.equals(sent) ? List.of(sent) : List.of(decoded, sent);
        } catch (IllegalArgumentException notEncoded) {
            return List.of(sent);
        }
    }

    /** Never the secrets. */
    @Override
    public String toString() {
        return "client credentials";
    }
}
