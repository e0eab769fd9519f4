/** Client-initiated backchannel authentication (OpenID Connect CIBA Core 1.0), by poll and ping. */
@NullMarked
package dev.jeton.gateway.oauth.ciba;

import org.jspecify.annotations.NullMarked;
