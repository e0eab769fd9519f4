/** Who is signed in at a browser, and since when. A login is a stored token that a cookie refers to. */
@NullMarked
package dev.jeton.gateway.browser.login;

import org.jspecify.annotations.NullMarked;
