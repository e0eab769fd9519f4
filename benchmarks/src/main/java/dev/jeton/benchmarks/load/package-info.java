/** An HTTP load generator that counts only correct answers, and is light enough to share the server's cores. */
@NullMarked
package dev.jeton.benchmarks.load;

import org.jspecify.annotations.NullMarked;
