/** The rules: a command is decided against the stores, and the facts that result are applied to them. */
@NullMarked
package dev.jeton.state.rules;

import org.jspecify.annotations.NullMarked;
