package dev.jeton.system.support;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.oauth2.sdk.AccessTokenResponse;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.http.HTTPResponse;
import com.nimbusds.oauth2.sdk.token.RefreshToken;
import com.nimbusds.oauth2.sdk.token.Tokens;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.text.ParseException;
import java.util.Map;

/** An HTTP response, as Nimbus's client received it. */
public record Answer(HTTPResponse http) {
    public static Answer to(HTTPRequest request) {
        request.setConnectTimeout(5_000);
        request.setReadTimeout(20_000);
        request.setFollowRedirects(false);
        try {
            return new Answer(request.send(Wire::send));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** For what Nimbus's client cannot send, such as a PATCH. */
    public static Answer to(HttpRequest.Builder request) {
        try {
            return Wire.send(request);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Sends a GET with the given header names and values. */
    public static Answer get(String url, String... headers) {
        HTTPRequest request = new HTTPRequest(HTTPRequest.Method.GET, URI.create(url));
        for (int i = 0; i < headers.length; i += 2) {
            request.setHeader(headers[i], headers[i + 1]);
        }
        return to(request);
    }

    public int status() {
        return http.getStatusCode();
    }

    public String header(String name) {
        return http.getHeaderValue(name);
    }

    public String body() {
        return requireNonNullElse(http.getBody(), "");
    }

    public Map<String, Object> json() {
        try {
            return JSONObjectUtils.parse(body());
        } catch (ParseException e) {
            throw new AssertionError("Not JSON: " + this, e);
        }
    }

    public String text(String member) {
        return (String) json().get(member);
    }

    public Answer assertOk() {
        return assertStatus(200);
    }

    public Answer assertStatus(int status) {
        assertThat(status()).as("%s", this).isEqualTo(status);
        return this;
    }

    public Answer assertError(int status, String error) {
        assertThat(status()).as("%s", this).isEqualTo(status);
        assertThat(json()).containsEntry("error", error).containsKey("error_description");
        return this;
    }

    public Pair tokens() {
        try {
            Tokens tokens = AccessTokenResponse.parse(assertOk().http()).getTokens();
            RefreshToken refresh = tokens.getRefreshToken();
            return new Pair(tokens.getAccessToken().getValue(), refresh == null ? null : refresh.getValue());
        } catch (com.nimbusds.oauth2.sdk.ParseException e) {
            throw new AssertionError("Nimbus refuses " + this, e);
        }
    }

    @Override
    public String toString() {
        return status() + " " + body();
    }
}
