/** The sign-in page. */
@NullMarked
package dev.jeton.gateway.browser.signin;

import org.jspecify.annotations.NullMarked;
