package dev.jeton.benchmarks.load;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A client that signs users in with OpenID Connect, and its workloads. Each caller is a browser with a login of its own. */
public final class WebClient {
    public static final String CALLBACK = "https://app.example/callback";
    public static final int REQUESTS_IN_A_SIGN_IN = 3;

    // The pair of RFC 7636 appendix B.
    private static final String VERIFIER = "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk";
    private static final String CHALLENGE = "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM";
    private static final Pattern CODE = Pattern.compile("[?&]code=([^&]++)");

    private final Map<String, URI> endpoints = new HashMap<>();
    private final Target target;
    private final String password;
    private final URI authorization;

    public WebClient(String issuer, String client, String secret, String password) throws IOException {
        String metadata = FormLogin.fetch(URI.create(issuer + "/.well-known/openid-configuration"));
        for (String name : List.of("authorization", "token", "userinfo", "introspection", "revocation")) {
            if (!Target.member(metadata, name + "_endpoint", url -> endpoints.put(name, URI.create(url)))) {
                throw new IOException(issuer + " has no " + name + " endpoint");
            }
        }
        this.password = password;
        target = new Target(endpoint("token"), endpoint("introspection"), client, secret);
        authorization = URI.create(endpoint("authorization")
                + "?response_type=code&scope=openid%20read&state=s&nonce=n&client_id=" + client + "&redirect_uri="
                + CALLBACK + "&code_challenge_method=S256&code_challenge=" + CHALLENGE);
    }

    /** Again and again: the authorization request, the code's redemption, and userinfo. */
    public Caller signingIn() throws IOException {
        return Caller.inTurn(new Session().signIn());
    }

    /** A sign-in, four introspections, a refresh, a token for the client itself, and its revocation. */
    public Caller mixing() throws IOException {
        Session session = new Session();
        List<Caller> steps = new ArrayList<>(session.signIn());
        steps.addAll(Collections.nCopies(4, target.introspecting(() -> session.access, true)));
        steps.add(Caller.of(
                () -> post("token", "grant_type=refresh_token&refresh_token=" + session.refresh), session::keepTokens));
        steps.add(target.issuing(token -> session.access = token));
        steps.add(Caller.of(() -> post("revocation", "token=" + session.access), body -> true));
        return Caller.inTurn(steps);
    }

    private URI endpoint(String name) {
        return requireNonNull(endpoints.get(name));
    }

    private byte[] post(String endpoint, String form) {
        return Caller.post(endpoint(endpoint), target.basic(), form);
    }

    private static byte[] get(URI url, String header) {
        String query = url.getRawQuery() == null ? "" : "?" + url.getRawQuery();
        return ("GET " + url.getRawPath() + query + " HTTP/1.1\r\nHost: 127.0.0.1\r\n" + header + "\r\n\r\n")
                .getBytes(US_ASCII);
    }

    /** What one browser and the app hold. */
    private final class Session {
        private String code = "";
        private String access = "";
        private String refresh = "";

        List<Caller> signIn() throws IOException {
            byte[] authorize =
                    get(authorization, "Cookie: " + FormLogin.cookiesAfter(authorization, Target.USER, password));
            return List.of(
                    Caller.of(() -> authorize, this::keepCode),
                    Caller.of(
                            () -> post(
                                    "token",
                                    "grant_type=authorization_code&code=" + code + "&redirect_uri=" + CALLBACK
                                            + "&code_verifier=" + VERIFIER),
                            body -> body.contains("\"id_token\"") && keepTokens(body)),
                    Caller.of(
                            () -> get(endpoint("userinfo"), "Authorization: Bearer " + access),
                            body -> body.contains("\"sub\"")));
        }

        private boolean keepCode(String location) {
            Matcher found = CODE.matcher(location);
            code = found.find() ? found.group(1) : "";
            return !code.isEmpty();
        }

        boolean keepTokens(String body) {
            return Target.member(body, "access_token", token -> access = token)
                    && Target.member(body, "refresh_token", token -> refresh = token);
        }
    }
}
