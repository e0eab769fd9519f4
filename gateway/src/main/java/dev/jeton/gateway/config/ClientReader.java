package dev.jeton.gateway.config;

import dev.jeton.gateway.config.yaml.Section;
import dev.jeton.gateway.config.yaml.Value;
import dev.jeton.gateway.crypto.Credential;
import dev.jeton.gateway.oauth.GrantTable;
import dev.jeton.gateway.realm.AllowedResources;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.ClientPolicy;
import dev.jeton.gateway.realm.ConsoleClient;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.KeyAuth;
import dev.jeton.gateway.realm.Protection;
import dev.jeton.gateway.realm.PublicKeys;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.TokenPolicy;
import dev.jeton.gateway.realm.Upstream;
import dev.jeton.gateway.realm.Workload;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads one client. */
final class ClientReader {
    static final List<String> SECRET_KEYS = List.of("secret", "secretHash", "previousSecret", "previousSecretHash");

    static final List<String> KEYS = Stream.of(
                    SECRET_KEYS,
                    List.of(
                            "grantTypes",
                            "scopes",
                            "defaultScopes",
                            "resources",
                            DetailsReader.CLIENT_KEY,
                            "workloads",
                            "signInCondition"),
                    BrowserReader.KEYS,
                    KeyAuthReader.KEYS,
                    ProtectionReader.CLIENT_KEYS,
                    OidcReader.CLIENT_KEYS,
                    DelegationReader.KEYS,
                    PolicyReader.KEYS)
            .flatMap(List::stream)
            .toList();

    // RFC 6749 A.1.
    private static final Pattern ID = Pattern.compile("[\\x20-\\x7E]{1,255}");

    private ClientReader() {}

    static Client read(String id, Value value, Realm realm) {
        checkId(id, value);
        Section section = new Section(value, KEYS);
        Client client = read(id, section, secrets(section), realm);
        ClientCautions.unmetNeeds(client, realm).forEach((key, what) -> {
            throw section.require(key).error(what);
        });
        ClientCautions.risks(client).forEach((key, what) -> section.require(key).warn(what));
        return client;
    }

    static void checkId(String id, Value value) {
        if (!ID.matcher(id).matches() || id.startsWith(Upstream.USER_PREFIX)) {
            throw value.error("a client's id must be 1 to 255 printable ASCII characters, and not start with "
                    + Upstream.USER_PREFIX + ". Rename it.");
        }
        if (id.equals(ConsoleClient.ID)) {
            throw value.error("this id is the console's own. Rename the client.");
        }
    }

    /** Reads all but the secrets. The realm's own clients need not be in it yet. */
    static Client read(String id, Section section, List<Credential> secrets, Realm realm) {
        ClientPolicy.Defaults defaults = realm.clientPolicy().defaults();
        PublicKeys keys = Formats.publicKeys(section).orElse(null);
        List<String> scopes = Formats.scopes(section.list("scopes"));
        List<Workload> workloads =
                section.list("workloads").stream().map(WorkloadReader::read).toList();
        boolean hasOtherCredential = !secrets.isEmpty() || !workloads.isEmpty();
        KeyAuth keyAuth = KeyAuthReader.read(section, keys, hasOtherCredential);
        boolean confidential = hasOtherCredential || !(keyAuth instanceof KeyAuth.None);
        // An empty list may have lost its indentation, and would leave the client public.
        if (!confidential && section.get("workloads").isPresent()) {
            throw section.require("workloads").error("it lists none. Add one, or remove the key.");
        }
        Set<GrantType> grantTypes = grantTypes(section, confidential);
        Protection protection = ProtectionReader.read(section, defaults.protection());
        TokenPolicy tokens = PolicyReader.read(section, defaults.tokens(), protection);
        if (keys == null && protection.requireSignedRequests()) {
            throw section.require(ProtectionReader.REQUIRE_SIGNED)
                    .error("the client has no key to sign with. Add jwks or jwksUri.");
        }
        Client client = new Client(
                id,
                secrets,
                keys,
                keyAuth,
                workloads,
                grantTypes,
                Collections.unmodifiableSet(new LinkedHashSet<>(scopes)),
                defaultScopes(section, scopes),
                resources(section),
                section.texts(DetailsReader.CLIENT_KEY),
                protection,
                BrowserReader.read(id, section, !confidential, protection),
                OidcReader.ofClient(id, section, defaults.oidc(), keys),
                DelegationReader.read(section, grantTypes, confidential),
                tokens,
                section.get("signInCondition").map(ClaimReader::condition).orElse(null),
                Client.Origin.OPERATOR);
        if (protection.isFapi2()) {
            Fapi2Rules.checkClient(section, client, realm);
        }
        return client;
    }

    static AllowedResources resources(Section section) {
        return section.get("resources").isEmpty()
                ? new AllowedResources.Any()
                : new AllowedResources.Listed(section.texts("resources"));
    }

    private static List<Credential> secrets(Section section) {
        Optional<Credential> current = Formats.credential(section, "secret");
        Optional<Credential> previous = Formats.credential(section, "previousSecret");
        if (current.isEmpty() && previous.isPresent()) {
            throw section.error("there is a previousSecret but no secret. Add the new one.");
        }
        return Stream.concat(current.stream(), previous.stream()).toList();
    }

    private static Set<GrantType> grantTypes(Section section, boolean confidential) {
        Set<GrantType> types = new TreeSet<>(Comparator.comparingInt(GrantTable.types()::indexOf));
        for (Value value : section.list("grantTypes")) {
            // By its URN, or by the short name that ends it.
            GrantType type = GrantType.find(value.text().strip(), GrantTable.types())
                    .orElseGet(() -> value.oneOf(GrantTable.types(), GrantType::shortName));
            if (type.usableBy() == GrantType.Clients.CONFIDENTIAL && !confidential) {
                throw value.error("a public client cannot use " + value.text() + ". Give it a secret.");
            }
            types.add(type);
        }
        return Collections.unmodifiableSet(new LinkedHashSet<>(types));
    }

    private static List<String> defaultScopes(Section section, List<String> scopes) {
        List<String> defaults = Formats.scopes(section.list("defaultScopes"));
        Set<String> allowed = new LinkedHashSet<>(scopes);
        for (String scope : defaults) {
            if (!allowed.contains(scope)) {
                throw section.require("defaultScopes")
                        .error("'" + scope + "' is not among the client's scopes. Add it there too.");
            }
        }
        return defaults;
    }
}
