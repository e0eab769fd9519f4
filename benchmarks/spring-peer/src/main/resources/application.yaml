server:
  address: 127.0.0.1
  tomcat: {max-keep-alive-requests: -1}
spring:
  main: {banner-mode: "off"}
  datasource:
    username: postgres
    password: ${SECRET}
    hikari: {maximum-pool-size: 32}
  security.oauth2.authorizationserver.client:
    reference:
      registration: &registration
        client-id: reference
        client-secret: ${SECRET}
        client-authentication-methods: client_secret_basic
        authorization-grant-types: client_credentials
        scopes: read
      token: {access-token-format: reference, access-token-time-to-live: 1d}
    jwt:
      registration: {<<: *registration, client-id: RS256, client-secret: "${SECRET}-RS256"}
      token: {access-token-time-to-live: 1d}
    web:
      registration:
        <<: *registration
        client-id: web
        client-secret: ${SECRET}-web
        authorization-grant-types: [authorization_code, refresh_token, client_credentials]
        redirect-uris: https://app.example/callback
        scopes: [openid, read]
      token: {access-token-time-to-live: 1d, reuse-refresh-tokens: false}
  security.user: {name: demo, password: "${SECRET}"}
