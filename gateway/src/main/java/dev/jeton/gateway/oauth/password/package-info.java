/** The password grant (RFC 6749 4.3). */
@NullMarked
package dev.jeton.gateway.oauth.password;

import org.jspecify.annotations.NullMarked;
