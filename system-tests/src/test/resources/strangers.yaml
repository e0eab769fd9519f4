  # More realms of the shared server, which let in clients that describe themselves. This goes on from realms.yaml.
  open-server: &open
    idTokenAlgorithm: ES256
    registration: {open: true, scopes: [openid, profile, read], resources: ["https://mcp.example"], perAddressPerHour: 1000}
    metadataDocuments: {hosts: [127.0.0.1], scopes: [openid, read]}
    clients:
      web: *web
      api: {secret: "${SECRET}", scopes: [am-introspect-all-tokens]}
    users: *users
  open-signed: {<<: *open, tokenStorage: client-side}
  invited:
    idTokenAlgorithm: ES256
    registration: {scopes: [read], perAddressPerHour: 1}
    metadataDocuments: {hosts: ["*"]}
    clients:
      portal: {<<: *app, scopes: [dynamic_client_registration, read]}
  cramped:
    idTokenAlgorithm: ES256
    registration: {open: true, maxClients: 3, perAddressPerHour: 4, unusedLifetime: 4s}
