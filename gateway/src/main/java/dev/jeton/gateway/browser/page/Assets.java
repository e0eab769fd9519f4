package dev.jeton.gateway.browser.page;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.http.Endpoint;
import dev.jeton.gateway.http.Routes;
import dev.jeton.gateway.realm.Branding;
import dev.jeton.http.Response;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;

/** The files that pages link to: Jeton's stylesheet, and the realm's logo and stylesheet. */
public final class Assets {
    static final String STYLE_ROUTE = "assets/pages.css";
    static final String BRAND_STYLE_ROUTE = "assets/brand.css";
    static final String LOGO_ROUTE = "assets/logo";

    private static final Branding.Asset STYLE = Branding.Asset.of(
            "text/css; charset=utf-8", ByteString.copyFromUtf8(Resources.text(Assets.class, "pages.css")));

    private Assets() {}

    public static void addTo(Routes routes) {
        routes.addPublic(STYLE_ROUTE, serving(branding -> Optional.of(STYLE)))
                .addPublic(BRAND_STYLE_ROUTE, serving(Branding::stylesheet))
                .addPublic(LOGO_ROUTE, serving(Branding::logo));
    }

    private static Endpoint serving(Function<Branding, Optional<Branding.Asset>> choice) {
        return request -> {
            Branding.Asset asset =
                    choice.apply(request.realm().signIn().branding()).orElseThrow(Routes::noSuchRoute);
            return completedFuture(Response.bytes(
                            200, asset.type(), asset.content().toByteArray())
                    .cacheableFor(Duration.ofHours(1))
                    // An SVG can hold a script, which would run at Jeton's origin if someone opened the logo by itself.
                    .header(
                            "Content-Security-Policy",
                            "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox"));
        };
    }
}
