# The realms of the tests of how far a revocation reaches. The first two differ only in their storage.
realms:
  server: &realm
    revokeExchangedTokens: true
    sharedSignals: {pushHosts: [127.0.0.1]}
    scopeDescriptions: {read: Read your orders}
    clients:
      app: &app
        secret: ${SECRET}
        grantTypes: [client_credentials, password, refresh_token, authorization_code]
        scopes: [openid, read, offline_access]
        redirectUris: ["https://app.example/callback?keep=1"]
        skipConsent: true
      partner: {<<: *app, name: "Partner <b>& Co", skipConsent: false}
      "odd/id": *app
      exchanger:
        <<: *app
        grantTypes: [token_exchange]
        tokenExchange: {fromClients: [app, exchanger], impersonate: true}
      api: {secret: "${SECRET}", scopes: [am-introspect-all-tokens]}
      hr: {<<: *app, scopes: [global_token_revocation]}
    users: &users
      alice: &user {passwordHash: "${PASSWORD_HASH}"}
      bob: *user
      carol: *user
      dave: *user
      erin: {<<: *user, claims: {email: erin@example.com}}
      "frank/+ é": *user
  signed:
    <<: *realm
    tokenStorage: client-side
  federated:
    <<: *realm
    tokenStorage: client-side
    users: {}
    upstream:
      issuer: ${STUB}/reach-idp
      clientId: jeton
      clientSecret: ${SECRET}
      usernameClaim: preferred_username
      backchannelLogout: true
      globalRevocation: true
  # Its tests revoke whole clients, and the realm itself.
  doomed: *realm
  # With none of the settings.
  plain:
    clients:
      app: *app
      exchanger: {<<: *app, grantTypes: [token_exchange], tokenExchange: {fromClients: [app], impersonate: true}}
    users: *users
    upstream: {issuer: "${STUB}/reach-idp", clientId: jeton, clientSecret: "${SECRET}"}
  root:
    administrators: [boss]
    clients:
      ops: {<<: *app, scopes: [jeton-admin], defaultScopes: [jeton-admin]}
    users: {boss: *user}
