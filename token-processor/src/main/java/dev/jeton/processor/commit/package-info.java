/** Recovery from Kafka transactions that hang or were committed only in part, so that no operator has to step in. */
@NullMarked
package dev.jeton.processor.commit;

import org.jspecify.annotations.NullMarked;
