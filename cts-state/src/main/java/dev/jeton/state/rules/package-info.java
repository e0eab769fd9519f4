/**
 * Deciding. Each rule is a stateless function that reads a {@code TokenView} and returns a verdict, facts or changes.
 * Nothing here can write to a store, so any thread may call it.
 */
@NullMarked
package dev.jeton.state.rules;

import org.jspecify.annotations.NullMarked;
