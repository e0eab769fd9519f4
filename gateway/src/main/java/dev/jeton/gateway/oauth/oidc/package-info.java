/** {@code userinfo} (OpenID Connect Core 5.3), and {@code idtokeninfo}. */
@NullMarked
package dev.jeton.gateway.oauth.oidc;

import org.jspecify.annotations.NullMarked;
