/** Measurements of the built product. Each is a subcommand of {@code ./bench}. */
@NullMarked
package dev.jeton.benchmarks;

import org.jspecify.annotations.NullMarked;
