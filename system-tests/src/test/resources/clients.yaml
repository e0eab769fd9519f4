# The realms that ClientsTest's apps sign in at. They differ only in the storage of their tokens.
# The apps' pages are at APP_PORT, where 127.0.0.1 is Jeton's own site and localhost is another.
realms:
  server:
    clients: &clients
      spa: &spa
        grantTypes: [authorization_code, refresh_token, device_code]
        scopes: [openid, profile, email]
        redirectUris: &callbacks ["http://127.0.0.1:${APP_PORT}/callback", "http://localhost:${APP_PORT}/callback"]
        postLogoutRedirectUris: &farewells ["http://127.0.0.1:${APP_PORT}/bye", "http://localhost:${APP_PORT}/bye"]
        allowedOrigins: ["http://127.0.0.1:${APP_PORT}", "http://localhost:${APP_PORT}"]
        skipConsent: true
      partner: {<<: *spa, skipConsent: false}
      swagger:
        grantTypes: [authorization_code]
        scopes: [openid, email]
        redirectUris: ["http://127.0.0.1:${APP_PORT}/oauth2-redirect.html"]
        allowedOrigins: ["http://127.0.0.1:${APP_PORT}"]
      web: &web
        secret: ${SECRET}
        grantTypes: [authorization_code, refresh_token]
        scopes: [openid, profile, email]
        redirectUris: *callbacks
        postLogoutRedirectUris: *farewells
        skipConsent: true
      told: {<<: *web, backchannelLogoutUri: "http://127.0.0.1:${APP_PORT}/callback?logout=backchannel"}
      api: {secret: "${SECRET}", scopes: [am-introspect-all-tokens]}
    users: &users
      alice: {passwordHash: "${PASSWORD_HASH}", claims: {name: Alice Example, email: alice@example.com}}
  signed:
    tokenStorage: client-side
    clients: *clients
    users: *users
