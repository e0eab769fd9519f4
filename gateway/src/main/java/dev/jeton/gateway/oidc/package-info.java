/** What OpenID Connect says about a user: ID tokens and {@code userinfo}. */
@NullMarked
package dev.jeton.gateway.oidc;

import org.jspecify.annotations.NullMarked;
