realms:
  alpha:
    clients:
      orders-api:
        secret: ${TEST_SECRET}
        scopes: [jeton-revocations]
      with-references: &app
        secret: ${TEST_SECRET}
        grantTypes: [client_credentials, password]
        scopes: [read, write]
      with-jwts:
        <<: *app
        tokenStorage: client-side
    users:
      alice:
        password: ${TEST_SECRET}
