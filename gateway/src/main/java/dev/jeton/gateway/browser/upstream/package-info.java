/** Signing in at another OpenID provider. */
@NullMarked
package dev.jeton.gateway.browser.upstream;

import org.jspecify.annotations.NullMarked;
