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
      api: {secret: "${SECRET}", scopes: [am-introspect-all-tokens]}
      global-api: {secret: "${SECRET}", scopes: [am-introspect-all-tokens-any-realm]}
    users: &users
      alice: {passwordHash: "${PASSWORD_HASH}"}
      bob: {passwordHash: "${PASSWORD_HASH}"}
      target: {passwordHash: "${PASSWORD_HASH}"}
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
    clients: {app: *app}
  standard:
    issuer: https://login.example/tenant
    tokenStorage: client-side
    tokenProfile: rfc9068
    subjectFormat: plain
    clients: {app: *app}
    users: *users
