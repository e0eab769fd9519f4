/** Binding tokens to a key of the client's (RFC 9449), and checking access tokens at Jeton's own resources. */
@NullMarked
package dev.jeton.gateway.dpop;

import org.jspecify.annotations.NullMarked;
