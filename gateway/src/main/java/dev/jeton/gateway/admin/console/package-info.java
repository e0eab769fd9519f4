/** The console: static files that sign in through Jeton and call the admin API. */
@NullMarked
package dev.jeton.gateway.admin.console;

import org.jspecify.annotations.NullMarked;
