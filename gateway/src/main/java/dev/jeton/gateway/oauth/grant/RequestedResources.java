package dev.jeton.gateway.oauth.grant;

import dev.jeton.gateway.realm.AllowedResources;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Parameters;
import dev.jeton.http.Refusal;
import dev.jeton.verifier.internal.Uris;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Reads which APIs a request is for: from {@code resource} (RFC 8707), or from {@code audience}, as Auth0 and Hydra
 * have it.
 */
public final class RequestedResources {
    // Together they keep any token far below the size at which Jeton would refuse it.
    private static final int MAX_RESOURCES = 10;
    private static final int MAX_LENGTH = 256;
    // Outside ASCII, letters alone: nothing that is invisible, or that turns the text around.
    private static final Pattern VISIBLE = Pattern.compile("[!-~\\p{L}\\p{M}\\p{Nd}]++");

    private RequestedResources() {}

    /**
     * Refuses a {@code resource} that the client may not ask for. Such an {@code audience} is ignored, as unknown
     * parameters are.
     */
    static List<String> of(Realm realm, Client client, Parameters parameters) {
        return read(realm, client, parameters, Optional::of);
    }

    /** What a request that names none is for. A stranger gets its realm's list, since a token for no API is good at more of them. */
    static List<String> defaultsOf(Client client) {
        return client.isStranger() && client.resources() instanceof AllowedResources.Listed listed
                ? listed.resources().stream().sorted().limit(MAX_RESOURCES).toList()
                : List.of();
    }

    /** The same as {@link #of}, where only what has been {@code granted} may be asked for. */
    static List<String> among(List<String> granted, Realm realm, Client client, Parameters parameters) {
        return read(realm, client, parameters, resource -> spellingIn(granted, resource));
    }

    /** For a grant that someone else has made: those of its resources that are asked for, or else all that the client may have. */
    public static List<String> within(List<String> granted, GrantRequest request) {
        List<String> allowed = distinct(granted.stream()
                .flatMap(resource -> allowed(resource, request.realm(), request.client()).stream())
                .limit(MAX_RESOURCES));
        if (allowed.isEmpty() && !granted.isEmpty()) {
            throw notAllowed(request.client());
        }
        List<String> asked = among(allowed, request.realm(), request.client(), request.form());
        return asked.isEmpty() ? allowed : asked;
    }

    private static List<String> read(
            Realm realm, Client client, Parameters parameters, Function<String, Optional<String>> granted) {
        Stream<String> resources = parameters.all("resource").stream()
                .map(given -> allowed(given, realm, client).orElseThrow(() -> notAllowed(client)))
                .map(resource -> granted.apply(resource)
                        .orElseThrow(() -> ErrorCode.INVALID_TARGET.because(
                                "resource_not_granted", "The grant does not cover that resource.")));
        Stream<String> audiences = parameters.all("audience").stream()
                .flatMap(given -> allowed(given, realm, client).isPresent()
                        ? Stream.of(given)
                        : Arrays.stream(given.split(" ", MAX_RESOURCES + 2)))
                .flatMap(given -> allowed(given, realm, client).flatMap(granted).stream());
        List<String> all = distinct(Stream.concat(resources, audiences));
        if (all.size() > MAX_RESOURCES) {
            throw ErrorCode.INVALID_TARGET.because(
                    "too_many_resources", "Ask for at most " + MAX_RESOURCES + " resources.");
        }
        return all;
    }

    /** The resource as the configuration spells it, or empty if the client may not ask for it. */
    static Optional<String> allowed(String resource, Realm realm, Client client) {
        return client.resources() instanceof AllowedResources.Listed listed
                ? spellingIn(listed.resources(), resource)
                : Optional.of(resource)
                        .filter(text ->
                                isResourceUri(text) || realm.knownClient(text).isPresent());
    }

    public static Optional<String> spellingIn(Collection<String> known, String resource) {
        if (known.contains(resource)) {
            return Optional.of(resource);
        }
        String normal = Uris.normalise(resource);
        return known.stream()
                .filter(candidate -> Uris.normalise(candidate).equals(normal))
                .min(Comparator.naturalOrder());
    }

    private static List<String> distinct(Stream<String> resources) {
        return List.copyOf(resources
                .collect(Collectors.toMap(Uris::normalise, text -> text, (first, again) -> first, LinkedHashMap::new))
                .values());
    }

    private static Refusal notAllowed(Client client) {
        return client.resources() instanceof AllowedResources.Listed
                ? ErrorCode.INVALID_TARGET.because("resource_not_listed", "The client may not ask for that resource.")
                : ErrorCode.INVALID_TARGET.because(
                        "malformed_resource",
                        "A resource must be a client's id, or an absolute URI of at most " + MAX_LENGTH
                                + " visible characters, without a user or a fragment.");
    }

    private static boolean isResourceUri(String text) {
        if (text.length() > MAX_LENGTH || !VISIBLE.matcher(text).matches()) {
            return false;
        }
        try {
            URI uri = new URI(text);
            // RFC 9110 4.2.4: https://bank.example@evil.example reads as another host than it is.
            boolean hidesHost = String.valueOf(uri.getRawAuthority()).contains("@");
            return uri.isAbsolute()
                    && !hidesHost
                    && uri.getRawFragment() == null
                    && uri.toASCIIString().length() <= MAX_LENGTH;
        } catch (URISyntaxException e) {
            return false;
        }
    }
}
