package dev.jeton.gateway.browser.flow;

import dev.jeton.gateway.browser.page.Pages;
import dev.jeton.gateway.browser.page.StrangerNotice;
import dev.jeton.gateway.browser.page.View;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.Client;
import dev.jeton.http.Parameters;
import dev.jeton.http.Refusal;
import dev.jeton.http.Response;
import dev.jeton.schemas.internal.AuthorizationRequest;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Sends the browser back to a redirect URI that has been checked, in the response mode that the client asked for. */
public record Callback(AuthorizationRequest asked, Request request) {
    /** Empty if the client or the redirect URI has left the configuration since the request was checked. */
    public static Optional<Callback> ifStillRegistered(AuthorizationRequest asked, Request request) {
        return request.realm()
                .knownClient(asked.getClientId())
                .flatMap(client -> client.browser().redirectUris().resolve(asked.getRedirectUri()))
                .map(registered -> new Callback(asked, request));
    }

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
        return isStranger() ? offering(refusal) : reportingAfterSignIn(refusal);
    }

    /** Has any client told of a refusal, for a user who is known to be signed in. */
    public Refusal reportingAfterSignIn(Refusal refusal) {
        return refusal.shownAs(shown -> with(shown.parameters()));
    }

    /** Has the user told of a refusal, with a button that then tells the client. */
    public Refusal offering(Refusal refusal) {
        String label =
                isStranger() ? StrangerNotice.linkLabel(asked.getRedirectUri(), view()) : view().text("link.back");
        Pages.Onward back = asked.getFormPost()
                ? new Pages.Onward(label, asked.getRedirectUri(), parametersOf(refusal.parameters()))
                : Pages.Onward.link(label, urlWith(refusal.parameters()));
        return refusal.shownAs(shown -> Pages.error(view(), shown, Optional.of(back)));
    }

    private View view() {
        return View.of(asked.getUiLocales(), request);
    }

    private boolean isStranger() {
        return request.realm()
                .knownClient(asked.getClientId())
                .map(Client::isStranger)
                .orElse(true);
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
        return parameters;
    }

    // The origins that may frame the answer. With prompt=none the user is asked nothing, so a frame has no click to
    // steal.
    private Set<String> framers() {
        return request.realm()
                .knownClient(asked.getClientId())
                .filter(client -> asked.getPromptsList().contains("none"))
                .map(client -> client.browser().allowedOrigins())
                .orElse(Set.of());
    }
}
