/** The page on which users see which apps have access, and end it. */
@NullMarked
package dev.jeton.gateway.oauth.account;

import org.jspecify.annotations.NullMarked;
