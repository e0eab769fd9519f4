# Jeton wrote this file at its first start, with random secrets. It is yours to change.
# Jeton takes a change up within seconds. Check it first with: jeton check-config
# Any value can come from the environment, as in:  secret: ${MY_CLIENT_SECRET}

# The address that clients use. Issuers come from it. Default: the address that Jeton listens on.
# publicUrl: https://auth.example.com

realms:
  # Server-side tokens: the client gets a short reference, and Jeton keeps the token.
  alpha:
    tokenStorage: server-side
    removalGracePeriod: 1h         # a client or user that is back within this time keeps its tokens
    revokeOnPasswordChange: true   # a new password ends the user's logins and tokens
    revokeExchangedTokens: true    # revoking a grant ends the tokens that were exchanged from it
    accessTokenLifetime: 1h        # a bare number is seconds
    refreshTokenLifetime: 7d       # or never
    refreshGracePeriod: 0s         # how long a used refresh token may be retried; at most 120s
    clients:
      demo-app:
        secret: "@SECRET@"         # or secretHash, from: jeton hash-secret
        grantTypes: [client_credentials, authorization_code, device_code, password, refresh_token]
        scopes: [read, write, openid, profile, email]
        redirectUris: ["http://127.0.0.1/callback"]   # on loopback, any port matches
        defaultScopes: [read]
    users:
      demo:
        password: "@PASSWORD@"     # or passwordHash
        claims: {name: Demo User, email: demo@example.com}

  # Client-side tokens: the client gets a signed JWT, and Jeton keeps a denylist.
  beta:
    tokenStorage: client-side
    removalGracePeriod: 1h
    revokeOnPasswordChange: true
    revokeExchangedTokens: true
    signingAlgorithm: ES256        # HS, RS, PS or ES, at 256, 384 or 512
    encryptTokens: false           # true hides the claims from the client
    tokenProfile: am               # or rfc9068
    # tokenClaims: {tenant: example}
    # userClaims: [email]          # copied from the user. Try it with: jeton token preview
    # registration: {open: true, scopes: [openid, read]}   # lets any app register itself
    clients:
      demo-app:
        secret: "@SECRET@"
        grantTypes: [client_credentials, authorization_code, device_code, password, refresh_token]
        scopes: [read, write, openid, profile, email]
        redirectUris: ["http://127.0.0.1/callback"]   # on loopback, any port matches
        defaultScopes: [read]
      # An API. Its scope lets it introspect the realm's tokens and follow their revocations.
      demo-api:
        secret: "@API_SECRET@"
        scopes: [am-introspect-all-tokens]
    users:
      demo:
        password: "@PASSWORD@"
        claims: {name: Demo User, email: demo@example.com}

  # Its administrators can see and revoke every realm's tokens, at /console.
  root:
    administrators: [admin]
    removalGracePeriod: 1h
    revokeOnPasswordChange: true
    users:
      admin:
        password: "@ADMIN_PASSWORD@"
    # A program needs a client instead:
    # clients:
    #   ops: {secret: "${OPS_SECRET}", grantTypes: [client_credentials], scopes: [jeton-admin]}
