/**
 * The authorization code grant (RFC 6749 4.1), from the request through consent to the code, with PKCE and pushed
 * requests.
 */
@NullMarked
package dev.jeton.gateway.oauth.code;

import org.jspecify.annotations.NullMarked;
