/** Who is at the browser. A login is a stored token, and all other state travels with the browser. */
@NullMarked
package dev.jeton.gateway.login;

import org.jspecify.annotations.NullMarked;
