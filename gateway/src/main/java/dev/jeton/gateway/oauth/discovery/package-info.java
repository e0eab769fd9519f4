/** A realm's metadata (RFC 8414, OpenID Connect Discovery) and its public keys. */
@NullMarked
package dev.jeton.gateway.oauth.discovery;

import org.jspecify.annotations.NullMarked;
