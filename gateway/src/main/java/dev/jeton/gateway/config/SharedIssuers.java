package dev.jeton.gateway.config;

import dev.jeton.gateway.realm.Workload;
import dev.jeton.verifier.internal.Uris;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Notices a workload rule that would admit strangers. Anyone can get a token from GitHub or GitLab for any audience, so
 * a rule for such an issuer must name something that only one customer has.
 */
final class SharedIssuers {
    /** What names one customer: the start of a subject, or one of these claims. */
    private record Tenancy(Pattern subject, List<String> claims) {
        Tenancy(String subject, String claims) {
            this(Pattern.compile(subject), List.of(claims.split(" ")));
        }
    }

    private static final Tenancy GOOGLE = new Tenancy("\\d++$", "email hd");
    private static final Map<String, Tenancy> BY_ISSUER = Map.of(
            "https://token.actions.githubusercontent.com",
            new Tenancy(
                    "repo(?:sitory)?:[^/*]++/|repository(?:_owner|_owner_id|_id):[^:*]++(?::|$)",
                    "repository_id repository_owner_id repository repository_owner enterprise_id enterprise"),
            "https://gitlab.com",
            new Tenancy("project_path:[^/*]++/", "project_id namespace_id project_path namespace_path"),
            "https://app.terraform.io",
            new Tenancy(
                    "organization:[^:*]++:",
                    "terraform_organization_id terraform_organization_name terraform_workspace_id"),
            "https://agent.buildkite.com",
            new Tenancy("organization:[^:*]++:", "organization_id organization_slug pipeline_id"),
            "https://accounts.google.com",
            GOOGLE,
            "accounts.google.com",
            GOOGLE);

    /** Claims that every customer of any such platform can have with the same value. */
    private static final Set<String> ANYONES = Set.of(
            "iss",
            "aud",
            "ref",
            "ref_type",
            "ref_path",
            "ref_protected",
            "base_ref",
            "head_ref",
            "environment",
            "event_name",
            "workflow",
            "job_workflow_ref",
            "repository_visibility",
            "runner_environment",
            "pipeline_source",
            "email_verified");
    /** Subjects that name a kind of workload, and no owner. */
    private static final Pattern OF_NOBODY = Pattern.compile("(?:[a-z_]*+:?|system:serviceaccount:|spiffe://)\\*");

    private SharedIssuers() {}

    /** Says what to add, if the rule would admit every customer of its issuer. */
    static Optional<String> objectionTo(Workload rule) {
        Tenancy tenancy = BY_ISSUER.get(Uris.normalise(rule.issuer()).replaceFirst("/$", ""));
        Stream<String> claims = rule.claims().keySet().stream().map(path -> path.get(0));
        if (tenancy == null) {
            boolean bySubject =
                    !rule.subjects().isEmpty() && rule.subjects().stream().noneMatch(OF_NOBODY.asMatchPredicate());
            return bySubject || !claims.allMatch(ANYONES::contains)
                    ? Optional.empty()
                    : Optional.of(
                            "this would match every workload of that issuer. Add a subject, or a claim, that only yours have.");
        }
        boolean bySubject = !rule.subjects().isEmpty()
                && rule.subjects().stream()
                        .allMatch(subject -> tenancy.subject().matcher(subject).lookingAt());
        return bySubject || claims.anyMatch(tenancy.claims()::contains)
                ? Optional.empty()
                : Optional.of(
                        "all customers of that issuer share it, and this would match any of them. Add a subject that names your organisation, or one of the claims "
                                + String.join(", ", tenancy.claims()) + ".");
    }
}
