/** The refresh grant (RFC 6749 6). */
@NullMarked
package dev.jeton.gateway.oauth.refresh;

import org.jspecify.annotations.NullMarked;
