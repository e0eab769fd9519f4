/** What a process needs from its machine: files, ports, a log, and an orderly end. */
@NullMarked
package dev.jeton.launcher.host;

import org.jspecify.annotations.NullMarked;
