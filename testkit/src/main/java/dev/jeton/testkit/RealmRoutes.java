package dev.jeton.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Calls one realm's routes, and fails with Jeton's own words unless the answer is 200. */
record RealmRoutes(URI server, String realm) {
    /** A 503 asks to be repeated, and a busy build machine can cause one. */
    private static final int ATTEMPTS = 5;

    /** A JSON answer. */
    record Answer(String json) {
        /** Returns a member whose value needs no escapes, as a token or a URL. A JSON library would be one more on the test's class path. */
        String text(String member) {
            return Pattern.compile("\"" + member + "\":\"([^\"]*)\"")
                    .matcher(json)
                    .results()
                    .findFirst()
                    .orElseThrow(() -> new IllegalStateException("Jeton's answer has no " + member + "."))
                    .group(1);
        }
    }

    Answer get(String route) {
        return answerTo(route, () -> Http.get(url(route)));
    }

    Answer post(String route, String form) {
        return answerTo(route, () -> Http.post(url(route), form));
    }

    private URI url(String route) {
        return server.resolve("/oauth2/" + route + "?realm=" + URLEncoder.encode(realm, UTF_8));
    }

    private Answer answerTo(String route, Supplier<HttpResponse<String>> request) {
        HttpResponse<String> response = request.get();
        for (int attempt = 1; attempt < ATTEMPTS && response.statusCode() == 503; attempt++) {
            LockSupport.parkNanos(SECONDS.toNanos(1));
            response = request.get();
        }
        if (response.statusCode() != 200) {
            throw new IllegalStateException("Jeton answered " + route + " of the realm " + realm + " with "
                    + response.statusCode() + " " + response.body() + ". JetonExtension.log() has the exact reason.");
        }
        return new Answer(response.body());
    }
}
