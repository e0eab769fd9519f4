# The configuration that the compose files give their gateways. Secrets come from the environment.
publicUrl: ${PUBLIC_URL:-http://127.0.0.1:8080}
realms:
  alpha:
    tokenStorage: server-side
    removalGracePeriod: 1h
    clients: &clients
      demo-app:
        secret: ${DEMO_CLIENT_SECRET}
        grantTypes: [client_credentials]
        scopes: [read, write]
        defaultScopes: [read]
  beta:
    tokenStorage: client-side
    removalGracePeriod: 1h
    clients: *clients
