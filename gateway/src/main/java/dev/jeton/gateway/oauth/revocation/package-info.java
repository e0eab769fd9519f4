/** Token revocation (RFC 7009). */
@NullMarked
package dev.jeton.gateway.oauth.revocation;

import org.jspecify.annotations.NullMarked;
