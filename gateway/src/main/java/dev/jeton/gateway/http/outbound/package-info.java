/** Calls to other servers, and the checking of JWTs that others have signed. */
@NullMarked
package dev.jeton.gateway.http.outbound;

import org.jspecify.annotations.NullMarked;
