/** Answering queries on the partitions that this process owns, and only while that is safe. */
@NullMarked
package dev.jeton.processor.owner;

import org.jspecify.annotations.NullMarked;
