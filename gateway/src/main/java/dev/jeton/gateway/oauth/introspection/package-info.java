/** Token introspection (RFC 7662, RFC 9701), and {@code tokeninfo}. */
@NullMarked
package dev.jeton.gateway.oauth.introspection;

import org.jspecify.annotations.NullMarked;
