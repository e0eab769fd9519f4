/** The client credentials grant (RFC 6749 4.4). */
@NullMarked
package dev.jeton.gateway.oauth.clientcredentials;

import org.jspecify.annotations.NullMarked;
