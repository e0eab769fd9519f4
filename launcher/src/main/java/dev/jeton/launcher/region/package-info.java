/** What every command needs to join a region: its master key, and a check of its topics. */
@NullMarked
package dev.jeton.launcher.region;

import org.jspecify.annotations.NullMarked;
