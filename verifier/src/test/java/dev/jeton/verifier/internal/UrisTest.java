package dev.jeton.verifier.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UrisTest {
    @ParameterizedTest
    @CsvSource(delimiter = ' ', textBlock = """
            HTTPS://API.Example:443 https://api.example/
            http://a.example:80/x http://a.example:/x
            https://a.example/%7euser/%2f https://a.example/~user/%2F
            https://a.example/a/./b/../c https://a.example/a/c
            https://a.example/a/.. https://a.example/
            https://a.example/a|b?c={d} https://a.example/a%7Cb?c=%7bd%7d
            https://a.example/zoë https://a.example/zo%C3%AB
            http://My_Host/ http://my_host/
            http://[::A]:0080/ http://[::a]/
            URN:example:a urn:example:a
            """)
    void spellingsOfOneUriAreEqual(String one, String other) {
        assertThat(Uris.normalise(one)).isEqualTo(Uris.normalise(other));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ' ', textBlock = """
            http://a_b.example/ http://c_d.example/
            https://a.example/a%2Fb https://a.example/a/b
            https://a.example/a https://a.example/a/
            https://a.example/a https://a.example/A
            https://a.example//a https://a.example/a
            https://a.example:80/ https://a.example/
            https://a.example/ http://a.example/
            https://u@a.example/ https://a.example/
            https://a.example/%2561 https://a.example/a
            https://a.example/? https://a.example/
            orders Orders
            """)
    void differentUrisStayDifferent(String one, String other) {
        assertThat(Uris.areEqual(one, other)).isFalse();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "/orders",
                "http:///orders",
                "http://u@h/",
                "http://h:x/",
                "http://a b/",
                "ftp://h/",
                "http:h"
            })
    void onlyAWebUrlWithAHostIsATarget(String url) {
        assertThat(Uris.target(url)).isEmpty();
    }

    @Test
    void targetHasNoQueryOrFragment() {
        assertThat(Uris.target("HTTP://h?a=/b#c")).contains("http://h/");
    }
}
