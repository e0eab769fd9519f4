package dev.jeton.peer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.core.io.ClassPathResource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.security.crypto.password.NoOpPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.security.oauth2.server.authorization.JdbcOAuth2AuthorizationService;
import org.springframework.security.oauth2.server.authorization.OAuth2AuthorizationService;
import org.springframework.security.oauth2.server.authorization.client.RegisteredClientRepository;

/** At its fastest while tokens are durable: an index on every token column, clients in memory, and no hashing. */
@SpringBootApplication(proxyBeanMethods = false)
public class SpringPeer {
    private static final List<String> TOKEN_COLUMNS = List.of(
            "state",
            "authorization_code_value",
            "access_token_value",
            "oidc_id_token_value",
            "refresh_token_value",
            "user_code_value",
            "device_code_value");

    public static void main(String[] args) {
        SpringApplication.run(SpringPeer.class, args);
    }

    @Bean
    OAuth2AuthorizationService authorizations(JdbcTemplate database, RegisteredClientRepository clients)
            throws IOException {
        String schema = new ClassPathResource(
                        "org/springframework/security/oauth2/server/authorization/oauth2-authorization-schema.sql")
                .getContentAsString(UTF_8);
        // As that file says to do for PostgreSQL.
        database.execute(schema.replace(" blob", " text").replace(" timestamp ", " timestamptz "));
        TOKEN_COLUMNS.forEach(
                column -> database.execute("create index on oauth2_authorization using hash (" + column + ")"));
        return new JdbcOAuth2AuthorizationService(database, clients);
    }

    @Bean
    @SuppressWarnings("deprecation") // For being unsafe, which here is to the peer's advantage.
    PasswordEncoder passwords() {
        return NoOpPasswordEncoder.getInstance();
    }
}
