/** The token endpoint, with one small handler for each grant type. */
@NullMarked
package dev.jeton.gateway.grant;

import org.jspecify.annotations.NullMarked;
