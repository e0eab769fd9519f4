/** Authenticates a request by its access token (RFC 6750), and checks DPoP proofs (RFC 9449). */
@NullMarked
package dev.jeton.gateway.authentication.bearer;

import org.jspecify.annotations.NullMarked;
