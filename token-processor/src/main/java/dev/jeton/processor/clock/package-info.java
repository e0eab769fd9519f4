/** What stands between a wall clock, which can be wrong, and the steps that go by it. */
@NullMarked
package dev.jeton.processor.clock;

import org.jspecify.annotations.NullMarked;
