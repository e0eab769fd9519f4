/** Reading the configuration file, and saying exactly what is wrong with it. */
@NullMarked
package dev.jeton.launcher.config;

import org.jspecify.annotations.NullMarked;
