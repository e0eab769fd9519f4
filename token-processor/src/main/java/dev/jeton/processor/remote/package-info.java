/** Interactive queries between processes, and the internal port that they share with metrics. */
@NullMarked
package dev.jeton.processor.remote;

import org.jspecify.annotations.NullMarked;
