/** The servers that Jeton is compared with, and the limits that none of them can pass. */
@NullMarked
package dev.jeton.benchmarks.peers;

import org.jspecify.annotations.NullMarked;
