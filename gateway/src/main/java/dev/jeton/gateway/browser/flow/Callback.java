package dev.jeton.gateway.browser.flow;

import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.Payload;
import dev.jeton.gateway.browser.page.Pages;
import dev.jeton.gateway.browser.page.StrangerNotice;
import dev.jeton.gateway.browser.page.View;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.keys.RealmKey;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.token.format.Claims;
import dev.jeton.http.Json;
import dev.jeton.http.Parameters;
import dev.jeton.http.Refusal;
import dev.jeton.http.Response;
import dev.jeton.schemas.internal.AuthorizationRequest;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Sends the browser back to a redirect URI that has been checked, in the response mode that the client asked for.
 *
 * @param signing the key for an answer that is a JWT (JARM)
 */
public record Callback(AuthorizationRequest asked, Client client, Request request, Optional<RealmKey> signing) {
    /** The most that JARM 2.1 recommends. */
    private static final Duration SIGNED_LIFETIME = Duration.ofMinutes(10);

    public Response with(Map<String, String> answer) {
        return asked.getFormPost()
                ? Pages.formPost(view(), asked.getRedirectUri(), parametersOf(answer), framers())
                : Response.redirect(urlWith(answer), Map.of());
    }

    /**
     * Has the client told of a refusal. A stranger is told only if the user chooses so, or anyone could use Jeton's
     * address to lead people to a page of their own (RFC 9700 4.11.2).
     */
    public Refusal reporting(Refusal refusal) {
        return client.isStranger() ? offering(refusal) : reportingAfterSignIn(refusal);
    }

    /** Has any client told of a refusal, for a user who is known to be signed in. */
    public Refusal reportingAfterSignIn(Refusal refusal) {
        return refusal.shownAs(shown -> with(shown.parameters()));
    }

    /** Has the user told of a refusal, with a button that then tells the client. */
    public Refusal offering(Refusal refusal) {
        String label = client.isStranger()
                ? StrangerNotice.linkLabel(asked.getRedirectUri(), view())
                : view().text("link.back");
        Pages.Onward back = asked.getFormPost()
                ? new Pages.Onward(label, asked.getRedirectUri(), parametersOf(refusal.parameters()))
                : Pages.Onward.link(label, urlWith(refusal.parameters()));
        return refusal.shownAs(shown -> Pages.error(view(), shown, Optional.of(back)));
    }

    private View view() {
        return View.of(asked.getUiLocales(), request);
    }

    private String urlWith(Map<String, String> answer) {
        return asked.getFragment()
                ? asked.getRedirectUri() + "#" + Parameters.encode(parametersOf(answer))
                : Parameters.addTo(asked.getRedirectUri(), parametersOf(answer));
    }

    private Map<String, String> parametersOf(Map<String, String> answer) {
        Map<String, String> parameters = new LinkedHashMap<>(answer);
        if (!asked.getState().isEmpty()) {
            parameters.put("state", asked.getState());
        }
        // RFC 9207.
        parameters.put("iss", request.realm().issuer());
        return signing.map(key -> Map.of("response", signed(parameters, key))).orElse(parameters);
    }

    private String signed(Map<String, String> parameters, RealmKey key) {
        Map<String, Object> claims = new LinkedHashMap<>(parameters);
        claims.put("aud", client.id());
        claims.put("exp", Claims.seconds(request.nowMs() + SIGNED_LIFETIME.toMillis()));
        return key.sign(JOSEObjectType.JWT, new Payload(Json.write(claims)));
    }

    // The origins that may frame the answer. With prompt=none the user is asked nothing, so a frame has no click to
    // steal.
    private Set<String> framers() {
        return asked.getPromptsList().contains("none") ? client.browser().allowedOrigins() : Set.of();
    }
}
