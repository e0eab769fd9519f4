/** Hybrid and implicit responses (OpenID Connect Core 3.2 and 3.3), for apps that came from AM with them. */
@NullMarked
package dev.jeton.gateway.oauth.hybrid;

import org.jspecify.annotations.NullMarked;
