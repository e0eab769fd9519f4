package dev.jeton.gateway.token.identity;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.JwtStyle;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.TypedText;
import dev.jeton.gateway.realm.Upstream;
import dev.jeton.gateway.realm.claims.Identity;
import dev.jeton.gateway.realm.directory.Directories;
import dev.jeton.gateway.realm.directory.DirectorySettings;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.internal.Sealed;
import dev.jeton.state.query.Deadline;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Says who a grant's user is now: in the configuration, in the directory, or as an upstream provider described them. Thread-safe. */
public final class Users {
    private static final CompletableFuture<Optional<Identity>> NOBODY = completedFuture(Optional.empty());

    private final Profiles profiles;
    private final Directories directories;

    public Users(Profiles profiles, Directories directories) {
        this.profiles = profiles;
        this.directories = directories;
    }

    /**
     * Empty if the user is gone or disabled, or has changed their password in a directory where that counts. A grant keeps to the source that it came from, so nobody inherits one by
     * getting its user's name.
     *
     * @param grant with its sealed profile
     */
    public CompletableFuture<Optional<Identity>> of(Grant grant, Request request) {
        Realm realm = request.realm();
        String name = grant.getUser();
        if (grant.getSealedProfile().isEmpty()) {
            return completedFuture(inFile(name, realm));
        }
        Sealed profile = profiles.open(realm, grant);
        if (!profile.hasDirectoryEntry()) {
            return completedFuture(realm.signIn()
                    .upstreamOf(name)
                    .map(provider -> Identity.upstream(name, Profiles.claimsIn(profile))));
        }
        DirectorySettings settings = realm.signIn().directory();
        if (settings == null || !isFreeForDirectory(name, realm)) {
            return NOBODY;
        }
        return directories
                .of(realm.name(), settings)
                .describe(name, request.nowMs(), request.deadline())
                .thenApply(found -> found.filter(user -> user.entryId().equals(profile.getDirectoryEntry()))
                        .filter(user -> !realm.revocation().followsPasswordChange()
                                || user.passwordStamp().equals(profile.getPasswordStamp()))
                        .map(user -> Identity.ofDirectory(name, user.claims())));
    }

    /** The grant, for the user of the configuration or the directory whose name it has. Empty if there is none. */
    public CompletableFuture<Optional<Grant>> completing(Grant.Builder grant, Request request) {
        Realm realm = request.realm();
        DirectorySettings settings = realm.signIn().directory();
        if (settings == null || !isFreeForDirectory(grant.getUser(), realm)) {
            return completedFuture(inFile(grant.getUser(), realm).map(listed -> grant.build()));
        }
        return directories
                .of(realm.name(), settings)
                .describe(grant.getUser(), request.nowMs(), request.deadline())
                .thenApply(found -> found.filter(user -> isFreeForDirectory(user.name(), realm))
                        .map(user -> grant.setUser(user.name())
                                .setSealedProfile(profiles.seal(realm, user))
                                .build()));
    }

    /** The user of the configuration or the directory who has this name. */
    public static CompletableFuture<Optional<Identity>> named(
            String name, Realm realm, Directories directories, long nowMs, Deadline deadline) {
        Optional<Identity> listed = realm.userTypedAs(name).flatMap(user -> inFile(user.name(), realm));
        DirectorySettings settings = realm.signIn().directory();
        if (listed.isPresent() || settings == null) {
            return completedFuture(listed);
        }
        return directories
                .of(realm.name(), settings)
                .describe(name, nowMs, deadline)
                .thenApply(found -> found.filter(user -> isFreeForDirectory(user.name(), realm))
                        .map(user -> Identity.ofDirectory(user.name(), user.claims())));
    }

    /** Whether a user of the directory may have this name: with it, they could pose as nobody else. */
    public static boolean isFreeForDirectory(String name, Realm realm) {
        String folded = TypedText.foldName(name);
        return name.matches("\\P{Cc}{1,255}")
                && !Upstream.isUsersName(name)
                && realm.users().values().stream()
                        .noneMatch(user -> user.foldedName().equals(folded))
                && (realm.jwt().subjectFormat() != JwtStyle.SubjectFormat.PLAIN
                        || realm.knownClient(name).isEmpty());
    }

    private static Optional<Identity> inFile(String name, Realm realm) {
        return Optional.ofNullable(realm.users().get(name)).map(user -> Identity.ofFile(name, user.claims()));
    }
}
