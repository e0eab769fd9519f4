/** The device grant (RFC 8628). */
@NullMarked
package dev.jeton.gateway.oauth.device;

import org.jspecify.annotations.NullMarked;
