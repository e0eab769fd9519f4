/**
 * Applying. It writes the changes that the rules returned, and never reads a store.
 */
@NullMarked
package dev.jeton.state.apply;

import org.jspecify.annotations.NullMarked;
