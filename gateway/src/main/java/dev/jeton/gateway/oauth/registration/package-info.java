/** Clients that describe themselves: by registering (RFC 7591, RFC 7592), or in a client ID metadata document. */
@NullMarked
package dev.jeton.gateway.oauth.registration;

import org.jspecify.annotations.NullMarked;
