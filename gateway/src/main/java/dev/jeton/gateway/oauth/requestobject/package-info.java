/** Requests that a client has signed (RFC 9101). */
@NullMarked
package dev.jeton.gateway.oauth.requestobject;

import org.jspecify.annotations.NullMarked;
