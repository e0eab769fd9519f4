/** Starts the built product as real processes, for the system tests and the benchmarks. */
@NullMarked
package dev.jeton.system.harness;

import org.jspecify.annotations.NullMarked;
