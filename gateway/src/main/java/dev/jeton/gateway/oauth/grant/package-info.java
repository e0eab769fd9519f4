/** The token endpoint, and the steps that all grant types share. */
@NullMarked
package dev.jeton.gateway.oauth.grant;

import org.jspecify.annotations.NullMarked;
