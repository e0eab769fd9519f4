package dev.jeton.gateway.browser.upstream;

import dev.jeton.gateway.browser.flow.Cookies;
import dev.jeton.gateway.browser.flow.FlowErrors;
import dev.jeton.gateway.browser.flow.Flows;
import dev.jeton.gateway.http.Request;
import dev.jeton.http.Response;
import dev.jeton.schemas.internal.Flow;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * The {@code state} that brings a flow back from an upstream provider. It is the sealed flow if that is short.
 * Providers limit a URL's length, so a long one waits in cookies instead, and the state only names it.
 */
final class UpstreamState {

    private static final String COOKIE = "upstream_";
    // Browsers keep 4,096 bytes in a cookie, and common proxies take 8 KiB in a header.
    private static final int PART_LENGTH = 3_000;
    private static final int MAX_IN_COOKIES = 6_000;
    private static final Pattern COOKIE_NAME = Pattern.compile(COOKIE + "[\\w-]{22}_\\d");

    private final String nonce;
    private final String sealed;

    UpstreamState(Flow flow, String sealed) {
        this.nonce = flow.getNonce();
        this.sealed = sealed;
    }

    /** The state for a URL that has room for it. */
    String whole() {
        return sealed;
    }

    /** The state for any other, which needs {@link #parkIn}. */
    String name() {
        return nonce;
    }

    /** Adds the cookies, and deletes those of the oldest other flows to make room. */
    Response parkIn(Response redirect, Request request) {
        Map<String, String> others = Cookies.readAll(request, COOKIE);
        others.keySet().removeIf(name -> !COOKIE_NAME.matcher(name).matches() || name.startsWith(COOKIE + nonce));
        int total = sealed.length()
                + others.values().stream().mapToInt(String::length).sum();
        for (Map.Entry<String, String> other : others.entrySet()) {
            if (total > MAX_IN_COOKIES) {
                Cookies.write(redirect, request, other.getKey(), "", Duration.ZERO);
                total -= other.getValue().length();
            }
        }
        for (int from = 0; from < sealed.length(); from += PART_LENGTH) {
            String part = sealed.substring(from, Math.min(sealed.length(), from + PART_LENGTH));
            // Longer than the flow, so that a late return still finds the app to tell.
            Cookies.write(
                    redirect, request, COOKIE + nonce + "_" + from / PART_LENGTH, part, Flows.LIFETIME.multipliedBy(4));
        }
        return redirect;
    }

    /** The sealed flow that a returning state stands for. */
    static String sealedFlowOf(String state, Request request) {
        if (state.contains(".")) {
            return state;
        }
        Map<String, String> parts = new TreeMap<>(Cookies.readAll(request, COOKIE + state + "_"));
        if (parts.isEmpty()) {
            throw FlowErrors.ofAnotherBrowser();
        }
        return String.join("", parts.values());
    }
}
