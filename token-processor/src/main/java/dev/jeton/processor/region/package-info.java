/** What MirrorMaker brings from other regions, and its way into this region's log. */
@NullMarked
package dev.jeton.processor.region;

import org.jspecify.annotations.NullMarked;
