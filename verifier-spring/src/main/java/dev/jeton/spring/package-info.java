/** Checks access tokens in a Spring Security filter chain. Start at {@link dev.jeton.spring.JetonResourceServer}. */
@NullMarked
package dev.jeton.spring;

import org.jspecify.annotations.NullMarked;
