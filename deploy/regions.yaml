# One configuration for both regions of the two-region examples. They share an issuer.
publicUrl: ${PUBLIC_URL:-http://127.0.0.1:8080}
regions:
  eu: {url: "${EU_URL}"}
  us: {url: "${US_URL}"}
realms:
  alpha:
    tokenStorage: server-side
    removalGracePeriod: 1h
    clients: &demo
      demo-app:
        secret: ${DEMO_CLIENT_SECRET}
        grantTypes: [client_credentials]
        scopes: [read]
        defaultScopes: [read]
  beta:
    tokenStorage: client-side
    removalGracePeriod: 1h
    clients: *demo
  root:
    administrators: [admin]
    removalGracePeriod: 1h
    users:
      admin: {password: "${ADMIN_PASSWORD}"}
