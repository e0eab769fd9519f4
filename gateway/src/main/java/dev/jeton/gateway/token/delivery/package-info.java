/** Telling other servers of revocations, by logout tokens and security events, at least once and from the log. */
@NullMarked
package dev.jeton.gateway.token.delivery;

import org.jspecify.annotations.NullMarked;
