/** The Streams application that folds the log into the three stores. */
@NullMarked
package dev.jeton.processor.stream;

import org.jspecify.annotations.NullMarked;
