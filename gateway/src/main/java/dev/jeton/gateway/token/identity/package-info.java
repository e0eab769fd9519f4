/** ID tokens, and the claims about a user that they and {@code userinfo} reveal. */
@NullMarked
package dev.jeton.gateway.token.identity;

import org.jspecify.annotations.NullMarked;
