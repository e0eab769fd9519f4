package dev.jeton.example;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.security.core.Authentication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Start it with the profile {@code verifier}, or for Spring's own checks, {@code jwt} or {@code introspection}. */
@SpringBootApplication
@RestController
public class SpringApi {
    public static void main(String[] args) {
        SpringApplication.run(SpringApi.class, args);
    }

    @GetMapping("/")
    String caller(Authentication caller) {
        return caller.getName() + " " + caller.getAuthorities();
    }
}
