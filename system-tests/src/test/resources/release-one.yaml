# A configuration for release one, which later releases must take as it is. Add no key that release one lacks.
realms:
  server: &realm
    idTokenAlgorithm: ES256
    codeLifetime: 10m
    deviceCodeLifetime: 30m
    clients:
      app: &app
        secret: ${SECRET}
        grantTypes: [client_credentials, password, refresh_token]
        scopes: [read, write]
        defaultScopes: [read]
      doomed: *app
      steady: {<<: *app, rotateRefreshTokens: false, refreshTokenLifetime: never}
      web: &web
        secret: ${SECRET}
        grantTypes: [authorization_code, refresh_token, device_code]
        scopes: [read, write, openid, profile, email]
        redirectUris: &callbacks ["https://app.example/callback?keep=1", "http://127.0.0.1/cb"]
        skipConsent: true
      partner: {<<: *web, skipConsent: false}
      spa:
        grantTypes: [authorization_code, refresh_token, device_code]
        scopes: [read, openid]
        redirectUris: *callbacks
        skipConsent: true
      keyed: {jwks: "${JWKS}", grantTypes: [client_credentials]}
      api: {secret: "${SECRET}", scopes: [am-introspect-all-tokens]}
    users:
      alice: &user {passwordHash: "${PASSWORD_HASH}"}
      bob: *user
      dismissed: *user
  signed: {<<: *realm, tokenStorage: client-side}
  encrypted: {<<: *realm, tokenStorage: client-side, encryptTokens: true, compressTokens: true}
  root:
    idTokenAlgorithm: ES256
    clients:
      ops: {<<: *app, scopes: [jeton-admin], defaultScopes: [jeton-admin]}
