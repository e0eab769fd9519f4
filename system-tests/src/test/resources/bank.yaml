# A bank, with clients that ask for more than plain OAuth. The first three realms differ only in the form of their tokens.
trustedProxies: [127.0.0.1]
clientCertificateHeader: X-Client-Cert
mtlsUrl: https://127.0.0.1:${MTLS_PORT}
realms:
  server: &bank
    idTokenAlgorithm: ES256
    clientCaFile: ca.pem
    devicePollInterval: 1s
    registration: {open: true, scopes: [openid, email]}
    metadataDocuments: {hosts: [127.0.0.1]}
    backchannel: {webhook: "${STUB}/webhook", webhookSecret: "${SECRET}", perUserPerMinute: 100}
    authorizationDetails:
      payment: {description: Make a payment, required: [instructedAmount], optional: [creditorName, actions]}
      statement: {}
    users: &users
      alice: {passwordHash: "${PASSWORD_HASH}", claims: {name: Alice, email: alice@bank.example, phone_number: "+1 555", salary: 1}}
      bob: {passwordHash: "${PASSWORD_HASH}"}
    clients:
      api: &api {secret: "${SECRET}", scopes: [am-introspect-all-tokens]}
      app: &app
        secret: ${SECRET}
        grantTypes: [authorization_code, client_credentials, refresh_token, password, device_code, ciba]
        scopes: [openid, email, profile, read, write]
        defaultScopes: [read]
        redirectUris: ["https://app.example/callback?keep=1"]
        skipConsent: true
      asking: {<<: *app, skipConsent: false, claimsParameter: true, authorizationDetailsTypes: [payment]}
      signing: {<<: *app, jwks: "${JWKS}", privateKeyJwt: false, requestObjectAlgorithm: ES256, requestUris: ["${STUB}/requests/one"]}
      always-signing: {<<: *app, jwks: "${JWKS}", requireSignedRequests: true}
      standard: {<<: *app, standardIdTokens: true, signUserinfo: true}
      pairwise: &pairwise {<<: *app, subjectType: pairwise, encryptTokens: true}
      sibling-1: {<<: *pairwise, sectorIdentifier: apps.example}
      sibling-2: {<<: *pairwise, sectorIdentifier: Apps.example}
      secretive:
        <<: *app
        jwksUri: ${STUB}/secretive/keys
        privateKeyJwt: false
        idTokenEncryption: {algorithm: RSA-OAEP-256}
        userinfoEncryption: {algorithm: ECDH-ES, method: A256GCM}
      unreachable: {<<: *app, jwksUri: "${STUB}/nowhere", idTokenEncryption: {algorithm: ECDH-ES}}
      pinged: {<<: *app, backchannelNotificationUri: "${STUB}/ping"}
      narrowing: {<<: *app, tokenFormat: macaroon, claimsParameter: true, authorizationDetailsTypes: [payment]}
      legacy: {<<: *app, responseTypes: [code, code id_token, code token, code id_token token, id_token, id_token token, token]}
      delegating: {<<: *app, mayAct: {clientId: agent, sub: "(age!agent)"}}
      agent: &agent
        secret: ${SECRET}
        grantTypes: [token_exchange, client_credentials]
        scopes: [openid, read]
        defaultScopes: [read]
        tokenExchange: {fromClients: [narrowing, standard, by-name, legacy], impersonate: true, delegate: true, idTokens: true, idTokenScopes: [read]}
      pairwise-agent:
        <<: *agent
        grantTypes: [token_exchange, password]
        subjectType: pairwise
        encryptTokens: true
        jwks: ${JWKS}
        idTokenEncryption: {algorithm: ECDH-ES}
        tokenExchange: {fromClients: [pairwise-agent], delegate: true, idTokens: true}
      other-agent: {<<: *agent, tokenExchange: {fromClients: [delegating, standard], impersonate: true}}

      by-name: &certified
        tlsClientAuth: {subjectDn: "cn=Bank-App, o=Example"}
        certificateBoundTokens: true
        grantTypes: [client_credentials, password, refresh_token]
        scopes: [openid, read]
        defaultScopes: [read]
      by-dns: {<<: *certified, tlsClientAuth: {sanDns: App.example}}
      by-uri: {<<: *certified, tlsClientAuth: {sanUri: "spiffe://example.org/app"}}
      by-ip: {<<: *certified, tlsClientAuth: {sanIp: "::1"}}
      self-signed: {<<: *certified, tlsClientAuth: {selfSigned: true}, jwks: '${OWN_CERTIFICATE}'}
      public: {grantTypes: [password, refresh_token], certificateBoundTokens: true}

      fapi: &fapi
        securityProfile: fapi2
        jwks: '${FAPI_JWKS}'
        grantTypes: [authorization_code, refresh_token, client_credentials, ciba]
        scopes: [openid, read]
        redirectUris: ["https://app.example/callback?keep=1", "https://app.example/plain"]
        authorizationDetailsTypes: [payment]
      fapi-mtls: {<<: *fapi, tlsClientAuth: {subjectDn: "CN=bank-app,O=Example"}, certificateBoundTokens: true, requireSignedRequests: true}
  signed: {<<: *bank, tokenStorage: client-side}
  encrypted: {<<: *bank, tokenStorage: client-side, encryptTokens: true}

  strict: {securityProfile: fapi2, registration: {open: true, scopes: [openid]}}
  # Its own ID tokens are RS256, which its client's must not be.
  mixed:
    backchannel: {webhook: "${STUB}/webhook?key=in-the-url", webhookSecret: "${SECRET}", perUserPerMinute: 2}
    users: *users
    clients:
      app: *app
      fapi: {<<: *fapi, authorizationDetailsTypes: []}
  root:
    clients:
      ops: {secret: "${SECRET}", grantTypes: [client_credentials], scopes: [jeton-admin], defaultScopes: [jeton-admin]}
