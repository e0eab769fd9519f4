package dev.jeton.gateway.realm;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RedirectUrisTest {
    private static final List<String> REGISTERED = List.of(
            "https://app.example",
            "https://app.example/~cb?a=1",
            "http://localhost/cb",
            "http://localhost:3000/dev",
            "http://[::1]:1/cb",
            "com.example.app:/cb");

    @ParameterizedTest
    @CsvSource({
        "https://app.example/, https://app.example",
        "HTTPS://APP.example:443/%7ecb?a=1, https://app.example/~cb?a=1",
        "http://localhost:53211/cb, http://localhost:53211/cb",
        "http://LOCALHOST:53211/%63b, http://localhost:53211/cb",
        "http://[::1]:2/cb, http://[::1]:2/cb",
        "COM.example.app:/cb, com.example.app:/cb",
        "http://localhost:3001/dev,",
        "http://127.0.0.1:53211/cb,",
        "https://localhost:53211/cb,",
        "http://localhost.evil.example/cb,",
        "http://localhost:1@evil.example/cb,",
        "https://app.example:444/,",
        "https://app.example/x/../~cb?a=1,",
        "https://app.example/~CB?a=1,",
        "https://app.example/~cb?a=1&b=2,",
        "https://app.example/#x,"
    })
    void browserGoesToTheRegisteredSpellingOrNowhere(String given, String expected) {
        assertThat(new RedirectUris(REGISTERED, RedirectUris.AnyPort.LOOPBACK).resolve(given))
                .isEqualTo(Optional.ofNullable(expected));
    }

    @Test
    void nativeAppMayChangeARegisteredLocalhostPortToo() {
        assertThat(new RedirectUris(REGISTERED, RedirectUris.AnyPort.LOOPBACK_AND_LOCALHOST)
                        .resolve("http://localhost:3001/dev"))
                .contains("http://localhost:3001/dev");
    }
}
