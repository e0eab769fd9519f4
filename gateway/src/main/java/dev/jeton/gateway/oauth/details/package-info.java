/** Rich authorization requests (RFC 9396). */
@NullMarked
package dev.jeton.gateway.oauth.details;

import org.jspecify.annotations.NullMarked;
