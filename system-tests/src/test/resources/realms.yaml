# The realms that the system tests share. The first three differ only in the form of their tokens.
realms:
  server:
    tokenClaims: &claims {tenant: Zürich, level: 3}
    clients: &clients
      app: &app
        secret: ${SECRET}
        grantTypes: [client_credentials, password, refresh_token]
        scopes: [read, write]
        defaultScopes: [read]
      other: *app
      patient: {<<: *app, refreshGracePeriod: 2s}
      brief: {<<: *app, accessTokenLifetime: 2s, refreshTokenLifetime: 2s}
      steady: {<<: *app, rotateRefreshTokens: false, refreshTokenLifetime: never}
      narrow: {<<: *app, resources: ["https://listed.example"]}
      by-reference: {<<: *app, tokenStorage: server-side}
      machine: {secret: "${SECRET}", grantTypes: [client_credentials]}
      "odd id": {<<: *app, secret: "${ODD_SECRET}"}
      hashed: {secretHash: "${PASSWORD_HASH}", grantTypes: [client_credentials]}
      alice: *app
      public: {grantTypes: [password, refresh_token], rotateRefreshTokens: false}
      web: &web
        secret: ${SECRET}
        grantTypes: [authorization_code, refresh_token, device_code]
        scopes: [read, write, openid, profile, email]
        redirectUris: &callbacks ["https://app.example/callback?keep=1", "http://127.0.0.1/cb"]
        postLogoutRedirectUris: ["https://app.example/bye"]
        skipConsent: true
      partner: {<<: *web, name: "Partner <b>& Co", skipConsent: false}
      strict: {<<: *web, requirePushedRequests: true}
      careful: {<<: *web, skipConsent: false}
      no-code: {<<: *web, grantTypes: []}
      spa: &spa
        grantTypes: [authorization_code, refresh_token, "urn:ietf:params:oauth:grant-type:device_code"]
        scopes: [read, openid, profile, email]
        redirectUris: *callbacks
        allowedOrigins: ["HTTPS://App.Example:443/"]
        skipConsent: true
      bound: {<<: *app, requireDpop: true}
      keyed: {jwks: "${JWKS}", grantTypes: [client_credentials, authorization_code, device_code], scopes: [read], redirectUris: *callbacks}
      bridge:
        <<: *app
        grantTypes: [jwt_bearer]
        assertionIssuers: [{issuer: "https://idp.example", jwks: "${JWKS}", users: [alice]}]
      impersonator:
        <<: *app
        grantTypes: [token_exchange]
        accessTokenLifetime: 1d
        tokenExchange: {fromClients: [app], audiences: [orders], impersonate: true}
      orders:
        <<: *app
        grantTypes: [token_exchange]
        tokenExchange: {fromClients: [app], knownAs: ["https://orders.example"], impersonate: true, allowUnbound: true}
      delegate:
        <<: *app
        grantTypes: [token_exchange, client_credentials]
        tokenExchange: {fromClients: [app, delegate], delegate: true}
      ops: &ops {<<: *app, scopes: [jeton-admin, read], defaultScopes: [jeton-admin]}
      doomed: {<<: *app, grantTypes: [client_credentials, password, refresh_token]}
      api: {secret: "${SECRET}", scopes: [am-introspect-all-tokens]}
      orders-api: {secret: "${SECRET}", scopes: [jeton-revocations]}
      global-api: {secret: "${SECRET}", scopes: [am-introspect-all-tokens-any-realm]}
    users: &users
      alice: {passwordHash: "${PASSWORD_HASH}", claims: {name: Alice <Example>, email: alice@example.com}}
      leaver: {passwordHash: "${PASSWORD_HASH}"}
      "zoë\u202e": {passwordHash: "${PASSWORD_HASH}"}
      guesser: {passwordHash: "${PASSWORD_HASH}"}
      bob: {passwordHash: "${PASSWORD_HASH}"}
      target: {passwordHash: "${PASSWORD_HASH}"}
      boss: {passwordHash: "${PASSWORD_HASH}"}
      dismissed: {passwordHash: "${PASSWORD_HASH}"}
      "<img src=x>\u202e": {passwordHash: "${PASSWORD_HASH}"}
      besieged: {passwordHash: "${PASSWORD_HASH}"}
      literal: {password: "${PASSWORD}"}
  signed:
    tokenStorage: client-side
    tokenClaims: *claims
    clients: *clients
    users: *users
  encrypted:
    tokenStorage: client-side
    encryptTokens: true
    compressTokens: true
    tokenClaims: *claims
    clients: *clients
    users: *users
  root:
    deviceCodeLifetime: 1s
    administrators: [boss]
    users: *users
    clients:
      ops: *ops
      app: *app
      spa: *spa
      flooded: *spa
      good: {jwksUri: "${STUB}/keys/good", grantTypes: [client_credentials]}
      huge: {jwksUri: "${STUB}/keys/huge", grantTypes: [client_credentials]}
      silent: {jwksUri: "${STUB}/keys/silent", grantTypes: [client_credentials]}
      moved: {jwksUri: "${STUB}/keys/moved", grantTypes: [client_credentials]}
  rotating:
    tokenStorage: client-side
    jwksMaxAge: 1s
    clients: *clients
  federated:
    idTokenAlgorithm: ES384
    upstream: {issuer: "${STUB}/idp", clientId: jeton, clientSecret: "${SECRET}"}
    clients:
      web: *web
      by-jwt: {<<: *web, tokenStorage: client-side}
      by-secret-jwt: {<<: *web, tokenStorage: client-side, encryptTokens: true}
  gated:
    idTokenAlgorithm: ES256
    scopeClaims: {profile: [groups]}
    upstream:
      issuer: "${STUB}/gate"
      clientId: jeton
      clientSecret: "${SECRET}"
      usernameClaim: email
      requiredClaims: {hd: example.com, groups: [staff, board]}
    clients:
      web: {<<: *web, claimsInIdToken: true}
      by-jwt: {<<: *web, tokenStorage: client-side}
  company:
    tokenStorage: client-side
    upstream: {name: Example Corp, issuer: "${UPSTREAM}", clientId: jeton, clientSecret: "${SECRET}"}
    clients: {web: *web}
    users: *users
  standard:
    issuer: https://login.example/tenant
    tokenStorage: client-side
    tokenProfile: rfc9068
    subjectFormat: plain
    clients: {app: *app}
    users: *users
  backchannel:
    idTokenAlgorithm: ES256
    backchannel: {webhook: "${STUB}/raced-webhook", webhookSecret: "${SECRET}"}
    users: {alice: {passwordHash: "${PASSWORD_HASH}"}}
    clients:
      app: {secret: "${SECRET}", jwks: "${JWKS}", grantTypes: [ciba], scopes: [openid]}
