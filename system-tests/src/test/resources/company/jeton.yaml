# A company that has a directory, several identity providers and workloads. The first two realms differ only in storage.
realms:
  server: &company
    idTokenAlgorithm: ES256
    revokeOnPasswordChange: true
    administrators: [admin, "ldap:boss-server", "ldap:boss-signed"]
    branding:
      name: Example <Corp>
      logo: logo.svg
      stylesheet: login.css
      texts:
        nl: nl.properties
        en: {login.username: Work account}
    scopeDescriptions: {read: Read your orders}
    scopeClaims: {groups: [groups]}
    userClaims: [groups]
    computedClaims:
      tier: "'write' in scopes ? 'full' : 'basic'"
      domain: user.claims.email.split('@')[1]
      via: {expression: grantType, only: access}
    users:
      admin: {passwordHash: "${PASSWORD_HASH}", claims: {groups: [root], acr: mfa}}
    ldap: &ldap
      url: ldap://127.0.0.1:${LDAP_PORT}
      bindDn: cn=jeton,dc=example,dc=com
      bindPassword: ${SECRET}
      baseDn: ou=people,dc=example,dc=com
      usernameAttribute: [uid, mail]
      groupBaseDn: ou=groups,dc=example,dc=com
      timeout: 1s
    upstreams:
      corp: {name: Corp, issuer: "${STUB}/corp", clientId: jeton, clientSecret: "${SECRET}", acrValues: [hardware]}
      partner: {name: Partner, issuer: "${STUB}/partner", clientId: jeton, clientSecret: "${SECRET}", requiredClaims: {tenant: ours}}
    clients:
      app: &app
        secret: ${SECRET}
        grantTypes: [authorization_code, client_credentials, password, refresh_token, device_code]
        scopes: [openid, email, groups, read, write]
        defaultScopes: [read]
        redirectUris: ["https://app.example/callback?keep=1", "http://127.0.0.1/callback"]
        skipConsent: true
      partner: {<<: *app, name: Partner App, skipConsent: false}
      payroll: {<<: *app, signInCondition: "'finance' in user.claims.groups"}
      ops: {<<: *app, scopes: [jeton-admin], defaultScopes: [jeton-admin]}
      api: {secret: "${SECRET}", scopes: [am-introspect-all-tokens]}
      agent:
        secret: ${SECRET}
        grantTypes: [jwt_bearer]
        scopes: [read, write]
        resources: ["https://mcp.example"]
        identityAssertionsFrom: ["${STUB}/partner"]
        assertionIssuers: [{issuer: "https://idp.example", jwks: "${JWKS}", users: [admin, alice, nobody]}]
      pod:
        grantTypes: [client_credentials]
        computedClaims: {namespace: "workload['kubernetes.io'].namespace"}
        workloads:
          - issuer: https://kubernetes.default.svc
            jwksUri: ${CLUSTER}/openid/v1/jwks
            caFile: certificate.pem
            bearerTokenFile: cluster.token
            subject: system:serviceaccount:ci:*
            claims: {kubernetes.io: {serviceaccount: {name: deployer}}}
      pipeline:
        grantTypes: [client_credentials]
        workloads:
          - {issuer: "https://token.actions.githubusercontent.com", jwksUri: "${STUB}/actions/keys", claims: {repository_id: 456, ref: [refs/heads/main]}}
          - {issuer: "${STUB}/actions", subject: "repo:octo-org/*"}
      mesh:
        grantTypes: [client_credentials]
        workloads:
          - {issuer: "spiffe://example.org", jwksUri: "${STUB}/bundle", subject: "spiffe://example.org/billing"}
  signed: {<<: *company, tokenStorage: client-side}

  root:
    idTokenAlgorithm: ES256
    clients:
      ops: {<<: *app, scopes: [jeton-admin], defaultScopes: [jeton-admin]}

  # These differ in how they reach the directory.
  ldaps: &plain
    idTokenAlgorithm: ES256
    clients: {app: *app}
    ldap: {<<: *ldap, url: "ldaps://127.0.0.1:${LDAPS_PORT}", caFile: certificate.pem}
  start-tls: {<<: *plain, ldap: {<<: *ldap, startTls: true, caFile: certificate.pem}}
  failover: {<<: *plain, ldap: {<<: *ldap, url: ["ldap://127.0.0.1:${DEAD_PORT}", "ldap://127.0.0.1:${SILENT_PORT}", "ldap://127.0.0.1:${LDAP_PORT}"]}}
  untrusted: {<<: *plain, ldap: {<<: *ldap, url: "ldaps://127.0.0.1:${LDAPS_PORT}"}}
  misnamed: {<<: *plain, ldap: {<<: *ldap, url: "ldaps://localhost:${LDAPS_PORT}", caFile: certificate.pem}}
  silent: {<<: *plain, ldap: {<<: *ldap, url: "ldap://127.0.0.1:${SILENT_PORT}"}}
  locked-out: {<<: *plain, ldap: {<<: *ldap, bindPassword: not-the-password}}
  misplaced: {<<: *plain, ldap: {<<: *ldap, baseDn: "ou=nobody,dc=example,dc=com"}}
