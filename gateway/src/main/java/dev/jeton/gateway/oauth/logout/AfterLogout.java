package dev.jeton.gateway.oauth.logout;

import dev.jeton.schemas.internal.Flow;

/** Where the browser goes once it is signed out. It travels in the logout's {@link Flow}. */
sealed interface AfterLogout {
    /** To a URL that the client has registered. */
    record Redirect(String url) implements AfterLogout {}

    /** To Jeton's own page, with a link to a registered URL. */
    record OfferLink(String url) implements AfterLogout {}

    /** To Jeton's own page. */
    record Stay() implements AfterLogout {}

    static AfterLogout of(Flow flow) {
        if (!flow.getLogoutRedirect().isEmpty()) {
            return new Redirect(flow.getLogoutRedirect());
        }
        return flow.getLogoutLink().isEmpty() ? new Stay() : new OfferLink(flow.getLogoutLink());
    }

    default Flow.Builder toFlow() {
        // The redirect is set even where it is empty, since that field marks the flow as a logout.
        return Flow.newBuilder()
                .setLogoutRedirect(this instanceof Redirect redirect ? redirect.url() : "")
                .setLogoutLink(this instanceof OfferLink link ? link.url() : "");
    }
}
