/** Moves a region's live state through a file: for backups, new regions, and a new partition count. */
@NullMarked
package dev.jeton.launcher.export;

import org.jspecify.annotations.NullMarked;
