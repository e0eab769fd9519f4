/** Token exchange (RFC 8693). */
@NullMarked
package dev.jeton.gateway.oauth.exchange;

import org.jspecify.annotations.NullMarked;
