/** LDAP and Active Directory as a source of users. */
@NullMarked
package dev.jeton.gateway.realm.directory;

import org.jspecify.annotations.NullMarked;
