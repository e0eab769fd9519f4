package dev.jeton.gateway.browser.page;

import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.ClientPolicy;
import dev.jeton.gateway.realm.RedirectUris;
import dev.jeton.verifier.internal.Uris;
import java.net.URI;
import java.util.Locale;
import java.util.Optional;

/**
 * What a user is told of a client that has described itself. Its name proves nothing, so these facts stand beside it.
 *
 * @param destination the host that gets the code, or for a link that opens an app, its scheme
 * @param onThisDevice whether that is a program on the user's device, as which any other there could pose
 * @param publisher the host of its metadata document
 */
public record StrangerNotice(String destination, boolean onThisDevice, Optional<String> publisher) {
    /** Empty for a client that the operator vouches for. */
    public static Optional<StrangerNotice> of(Client client, String redirectUri) {
        if (!client.isStranger()) {
            return Optional.empty();
        }
        Optional<String> publisher =
                client.origin() == Client.Origin.DOCUMENT ? Optional.of(destinationOf(client.id())) : Optional.empty();
        boolean onThisDevice = !isWeb(redirectUri) || RedirectUris.isLoopbackHost(destinationOf(redirectUri));
        return Optional.of(new StrangerNotice(destinationOf(redirectUri), onThisDevice, publisher));
    }

    /** The text of a link to a stranger, which says where it leads. */
    public static String linkLabel(String uri, View view) {
        return view.text("link.onward", destinationOf(uri));
    }

    // A host is ASCII, or java.net.URI would have found none. That of an app's own scheme says nothing about the app.
    private static String destinationOf(String uri) {
        URI parsed = URI.create(Uris.escapeStrays(uri));
        return (isWeb(uri) ? String.valueOf(parsed.getHost()) : parsed.getScheme() + ":").toLowerCase(Locale.ROOT);
    }

    private static boolean isWeb(String uri) {
        return ClientPolicy.Documents.looksLikeUrl(uri);
    }
}
