/** OpenID Connect RP-Initiated Logout. */
@NullMarked
package dev.jeton.gateway.oauth.logout;

import org.jspecify.annotations.NullMarked;
