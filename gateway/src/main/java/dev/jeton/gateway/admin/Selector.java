package dev.jeton.gateway.admin;

import dev.jeton.gateway.token.format.Claims;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Refusal;
import dev.jeton.schemas.events.CutOff;
import dev.jeton.schemas.internal.Holder;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What an operator's request is about: exactly one subject, client or grant, or the whole realm. {@code name} is its name or id. */
public record Selector(String realm, Kind kind, String name) {
    private static final Pattern CLIENT_AS_SUBJECT = Pattern.compile("\\(age!.+\\)");
    private static final int MAX_NAME = 1_024;

    /** Each with its name in a request. */
    public enum Kind {
        SUBJECT("subject"),
        CLIENT("clientId"),
        GRANT("grantId"),
        ALL("all");

        final String member;

        Kind(String member) {
            this.member = member;
        }
    }

    /**
     * Reads what a request names. Refuses anything that could be read in two ways, since a revocation cannot be taken
     * back.
     */
    public static Selector of(String realm, Map<String, ? extends @Nullable Object> given, Set<Kind> allowed) {
        Kind kind = allowed.stream()
                .filter(candidate -> given.size() == 1 && given.containsKey(candidate.member))
                .findFirst()
                .orElseThrow(() -> ambiguous("Give exactly one of "
                        + allowed.stream().map(choice -> choice.member).collect(Collectors.joining(", "))
                        + ", and nothing else."));
        Object value = given.get(kind.member);
        if (kind == Kind.ALL) {
            if (!Boolean.TRUE.equals(value)) {
                throw ambiguous("The only value of all is true.");
            }
            return new Selector(realm, kind, realm);
        }
        if (!(value instanceof String name) || name.isBlank() || name.length() > MAX_NAME) {
            throw ambiguous("The " + kind.member + " must be a text of 1 to " + MAX_NAME + " characters.");
        }
        return new Selector(realm, kind, kind == Kind.SUBJECT ? userIn(name) : name);
    }

    // Takes the user's name out of (usr!name), since an operator may well paste a token's sub.
    private static String userIn(String subject) {
        if (CLIENT_AS_SUBJECT.matcher(subject).matches()) {
            throw isAClient();
        }
        return Claims.userIn(subject);
    }

    /** Refuses a client's name as the subject. Revoking that would end nothing, and look as if it had. */
    public void requireNoMixUp(Collection<String> users, Predicate<String> isClient) {
        if (kind == Kind.SUBJECT && !users.contains(name) && isClient.test(name)) {
            throw isAClient();
        }
    }

    private static Refusal isAClient() {
        return ambiguous("That subject is a client, not a user. Name it as a client.");
    }

    private static Refusal ambiguous(String description) {
        return ErrorCode.INVALID_REQUEST.because("ambiguous_request", description);
    }

    Holder.Builder holder() {
        Holder.Builder holder = Holder.newBuilder().setRealm(realm);
        return kind == Kind.SUBJECT ? holder.setUser(name) : holder.setClientId(name);
    }

    CutOff cutOff() {
        CutOff.Builder cutOff = CutOff.newBuilder().setRealm(realm);
        return (kind == Kind.ALL ? cutOff : kind == Kind.SUBJECT ? cutOff.setUser(name) : cutOff.setClientId(name))
                .build();
    }
}
