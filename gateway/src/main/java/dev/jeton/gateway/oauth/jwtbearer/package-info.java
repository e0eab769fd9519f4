/** The JWT bearer grant (RFC 7523). */
@NullMarked
package dev.jeton.gateway.oauth.jwtbearer;

import org.jspecify.annotations.NullMarked;
