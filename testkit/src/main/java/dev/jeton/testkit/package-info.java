/** Runs a real Jeton for a service's tests. Start at {@link dev.jeton.testkit.JetonExtension}. */
@NullMarked
package dev.jeton.testkit;

import org.jspecify.annotations.NullMarked;
