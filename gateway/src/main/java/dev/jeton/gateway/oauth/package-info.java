/** The OAuth and OpenID Connect endpoints, with a package for each grant or standard. */
@NullMarked
package dev.jeton.gateway.oauth;

import org.jspecify.annotations.NullMarked;
