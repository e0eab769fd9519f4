/** Finishes the commits that Kafka leaves in part, so that no operator has to. */
@NullMarked
package dev.jeton.processor.commit;

import org.jspecify.annotations.NullMarked;
