package dev.jeton.example;

import dev.jeton.spring.JetonResourceServer;
import dev.jeton.verifier.TokenVerifier;
import java.net.URI;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Profile;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;

/** Checks tokens with Jeton's verifier, which takes both kinds and sees revocations. */
@Configuration
@Profile("verifier")
class VerifierSecurity {
    /** Spring closes it. Until it has connected, JWTs get 503. */
    @Bean
    TokenVerifier verifier(@Value("${orders.issuer}") URI issuer, @Value("${orders.client-secret}") String secret) {
        return TokenVerifier.builder(issuer, "orders-api", secret)
                .audience("orders-api")
                .build();
    }

    @Bean
    SecurityFilterChain api(HttpSecurity http, TokenVerifier verifier, @Value("${orders.public-url}") URI publicUrl) {
        return http.with(new JetonResourceServer(verifier).publicUrl(publicUrl), Customizer.withDefaults())
                .authorizeHttpRequests(requests -> requests.anyRequest().hasAuthority("SCOPE_read"))
                .build();
    }
}
