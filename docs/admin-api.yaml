openapi: 3.1.0
info:
  title: Jeton admin API
  version: "1"
  description: >-
    Every route takes an access token with the scope jeton-admin, of the realm concerned or of root.
    A user's token counts only if the user is among that realm's administrators.
servers:
  - url: "{publicUrl}"
    variables:
      publicUrl: {default: "http://127.0.0.1:8080"}
security:
  - token: []
paths:
  /admin/v1/realms/{realm}:
    parameters: [$ref: "#/components/parameters/realm"]
    get:
      summary: Say who the caller is, and which realms they administer
      responses:
        "200":
          description: The caller
          content:
            application/json:
              schema:
                type: object
                required: [actor, region, realms]
                properties:
                  actor: {type: string}
                  region: {type: string}
                  realms: {type: array, items: {type: string}}
        default: {$ref: "#/components/responses/refusal"}
  /admin/v1/realms/{realm}/grants:
    parameters: [$ref: "#/components/parameters/realm"]
    get:
      summary: List a user's or a client's grants, newest first
      parameters:
        - {name: subject, in: query, schema: {type: string}, description: A user. Give this or clientId}
        - {name: clientId, in: query, schema: {type: string}}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 500, default: 50}}
        - {name: cursor, in: query, schema: {type: string}, description: From the previous page}
      responses:
        "200":
          description: A page
          content:
            application/json:
              schema:
                type: object
                required: [grants]
                properties:
                  grants: {type: array, items: {$ref: "#/components/schemas/Grant"}}
                  cursor: {type: string, description: Absent on the last page}
        default: {$ref: "#/components/responses/refusal"}
  /admin/v1/realms/{realm}/grants/{id}:
    parameters:
      - $ref: "#/components/parameters/realm"
      - {name: id, in: path, required: true, schema: {type: string}, description: A token's authGrantId}
    get:
      summary: Show a grant with its history
      responses:
        "200":
          description: The grant
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Grant"}
        default: {$ref: "#/components/responses/refusal"}
  /admin/v1/realms/{realm}/revocations:
    parameters: [$ref: "#/components/parameters/realm"]
    post:
      summary: End a grant, or all of a user's, a client's or the realm's
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              minProperties: 1
              maxProperties: 1
              additionalProperties: false
              properties:
                subject: {type: string}
                clientId: {type: string}
                grantId: {type: string}
                all: {const: true}
            example: {subject: demo}
      responses:
        "200":
          description: No node of the region accepts the tokens any more
          content:
            application/json:
              schema:
                type: object
                required: [realm, actor, matched]
                properties:
                  realm: {type: string}
                  subject: {type: string}
                  clientId: {type: string}
                  grantId: {type: string}
                  all: {type: boolean}
                  actor: {type: string}
                  matched: {type: boolean, description: False if the user or client has no grant in this region}
                  until: {type: string, format: date-time, description: Grants created up to this time are dead}
        default: {$ref: "#/components/responses/refusal"}
  /admin/v1/realms/{realm}/clients:
    parameters: [$ref: "#/components/parameters/realm"]
    get:
      summary: List the configuration's and the registry's clients, in the order of their ids
      parameters:
        - {name: search, in: query, schema: {type: string}, description: "A part of the id or name, in any letter case"}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 500, default: 50}}
        - {name: cursor, in: query, schema: {type: string}, description: From the previous page}
      responses:
        "200":
          description: A page
          content:
            application/json:
              schema:
                type: object
                required: [clients]
                properties:
                  clients: {type: array, items: {$ref: "#/components/schemas/Client"}}
                  cursor: {type: string, description: Absent on the last page}
        default: {$ref: "#/components/responses/refusal"}
    post:
      summary: Create a client. It gets a secret, unless it has one, has keys or is public
      requestBody: {$ref: "#/components/requestBodies/client"}
      responses:
        "201": {$ref: "#/components/responses/client"}
        default: {$ref: "#/components/responses/refusal"}
  /admin/v1/realms/{realm}/clients/{id}:
    parameters: [$ref: "#/components/parameters/realm", $ref: "#/components/parameters/clientId"]
    get:
      summary: Show a client
      responses:
        "200": {$ref: "#/components/responses/client"}
        default: {$ref: "#/components/responses/refusal"}
    put:
      summary: Replace a client's settings. Its secret, public and disabled stay unless they are given
      parameters: [$ref: "#/components/parameters/ifMatch"]
      requestBody: {$ref: "#/components/requestBodies/client"}
      responses:
        "200": {$ref: "#/components/responses/client"}
        default: {$ref: "#/components/responses/refusal"}
    patch:
      summary: Change the given members alone, as a JSON merge patch does. A null takes a setting away
      parameters: [$ref: "#/components/parameters/ifMatch"]
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object}
            example: {disabled: true}
      responses:
        "200": {$ref: "#/components/responses/client"}
        default: {$ref: "#/components/responses/refusal"}
    delete:
      summary: Delete a client, and revoke its tokens
      parameters: [$ref: "#/components/parameters/ifMatch"]
      responses:
        "204": {description: No node of the region accepts the client or its tokens any more}
        default: {$ref: "#/components/responses/refusal"}
  /admin/v1/realms/{realm}/clients/{id}/secrets:
    parameters: [$ref: "#/components/parameters/realm", $ref: "#/components/parameters/clientId"]
    post:
      summary: Give a client a new secret
      parameters: [$ref: "#/components/parameters/ifMatch"]
      requestBody:
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              properties:
                previousValidFor: {$ref: "#/components/schemas/Duration", default: 1d, description: How long the old secret still works}
      responses:
        "200": {$ref: "#/components/responses/client"}
        default: {$ref: "#/components/responses/refusal"}
  /admin/v1/realms/{realm}/refusals/{id}:
    parameters:
      - $ref: "#/components/parameters/realm"
      - {name: id, in: path, required: true, description: The error_id of an answer, schema: {type: string}}
    get:
      summary: Say why a request was refused
      responses:
        "200":
          description: The exact reason. An id of a realm that the caller does not administer is 404
          content:
            application/json:
              schema:
                type: object
                required: [time, reason, explanation]
                properties:
                  realm: {type: string}
                  time: {type: string, format: date-time}
                  reason: {type: string}
                  explanation: {type: string}
        default: {$ref: "#/components/responses/refusal"}
  /admin/v1/realms/{realm}/inspections:
    parameters: [$ref: "#/components/parameters/realm"]
    post:
      summary: Say why a token is or is not active
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [token]
              properties:
                token: {type: string}
      responses:
        "200":
          description: The verdict. A token of a realm that the caller does not administer is unknown
          content:
            application/json:
              schema:
                type: object
                required: [active, reason, explanation]
                properties:
                  active: {type: boolean}
                  reason: {type: string, enum: [ok, unknown, expired, token_revoked, grant_revoked, cut_off, refresh_ended, spent, suspended]}
                  explanation: {type: string}
                  realm: {type: string}
                  grantId: {type: string}
                  token: {$ref: "#/components/schemas/Token"}
                  claims: {type: object}
        default: {$ref: "#/components/responses/refusal"}
  /admin/v1/realms/{realm}/previews:
    parameters: [$ref: "#/components/parameters/realm"]
    post:
      summary: Show the token that a client would get, without issuing it
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [clientId]
              additionalProperties: false
              properties:
                clientId: {type: string}
                user: {type: string, description: Absent for the client's own token}
                claims: {type: object, description: "The user's, in place of looking them up"}
                scopes: {type: array, items: {type: string}}
                resources: {type: array, items: {type: string}}
                grantType: {type: string, description: "Default: the first of the client's that fits"}
                workload: {type: object, description: The claims of the client's workload token}
      responses:
        "200":
          description: The claims, and no usable token
          content:
            application/json:
              schema:
                type: object
                required: [storage, bytes, accessToken, leftOut]
                properties:
                  refused: {type: string, description: Why the token endpoint would not issue it}
                  storage: {type: string, enum: [server-side, client-side]}
                  bytes: {type: integer, description: The size of the access token}
                  warning: {type: string}
                  accessToken: {type: object}
                  idToken: {type: object}
                  leftOut: {type: object, description: "For each claim that has no value, why"}
        default: {$ref: "#/components/responses/refusal"}
  /admin/v1/realms/{realm}/activity:
    parameters: [$ref: "#/components/parameters/realm"]
    get:
      summary: Count this region's last two minutes, and list its latest 50 events
      description: The parameters filter the events, among the latest 250 of each type. Reading starts two minutes back, and stops 30 s after the last request.
      parameters:
        - {name: type, in: query, schema: {type: string, enum: [issued, redeemed, use_withdrawn, token_revoked, grant_revoked, cut_off, client_changed]}}
        - {name: clientId, in: query, schema: {type: string}}
        - {name: subject, in: query, schema: {type: string}}
      responses:
        "200":
          description: One count for each second, oldest first, and the events, newest first
          content:
            application/json:
              schema:
                type: object
                required: [until, issued, revoked, events]
                properties:
                  until: {type: string, format: date-time}
                  issued: {type: array, items: {type: integer}}
                  revoked: {type: array, items: {type: integer}}
                  events: {type: array, items: {$ref: "#/components/schemas/Event"}}
        default: {$ref: "#/components/responses/refusal"}
  /admin/v1/realms/{realm}/traffic:
    parameters: [$ref: "#/components/parameters/realm"]
    get:
      summary: Count and time the last hour's requests to the realm, at the gateway that answers
      responses:
        "200":
          description: Sixty minutes, oldest first. The last is unfinished
          content:
            application/json:
              schema:
                type: object
                required: [until, minutes]
                properties:
                  until: {type: string, format: date-time}
                  minutes:
                    type: array
                    items:
                      type: object
                      required: [requests, refused, failed, medianMicros, p99Micros]
                      properties:
                        requests: {type: integer}
                        refused: {type: integer, description: For the caller's mistake}
                        failed: {type: integer, description: With 500 or 503}
                        medianMicros: {type: integer}
                        p99Micros: {type: integer}
        default: {$ref: "#/components/responses/refusal"}
  /admin/v1/realms/{realm}/users/{id}/applications:
    parameters: [$ref: "#/components/parameters/realm", $ref: "#/components/parameters/user"]
    get:
      summary: List the clients that hold a user's active grants or consent
      responses:
        "200":
          description: In the order of their ids
          content:
            application/json:
              schema:
                type: object
                required: [applications]
                properties:
                  applications:
                    type: array
                    items:
                      type: object
                      required: [clientId, scopes, grants, consent, since, latest]
                      properties:
                        clientId: {type: string}
                        scopes: {type: array, items: {type: string}}
                        grants: {type: integer}
                        consent: {type: boolean}
                        since: {type: string, format: date-time}
                        latest: {type: string, format: date-time}
        default: {$ref: "#/components/responses/refusal"}
  /admin/v1/realms/{realm}/users/{id}/applications/{clientId}:
    parameters:
      - $ref: "#/components/parameters/realm"
      - $ref: "#/components/parameters/user"
      - {name: clientId, in: path, required: true, schema: {type: string}, description: "The client's id, percent-encoded"}
    delete:
      summary: End a user's grants and consent for one client
      responses:
        "204": {description: "None is left, or there was none"}
        default: {$ref: "#/components/responses/refusal"}
  /admin/v1/realms/{realm}/deliveries:
    parameters: [$ref: "#/components/parameters/realm"]
    get:
      summary: Show the logout tokens and security events that are waiting or have failed
      responses:
        "200":
          description: Each stream, and each app for which a logout token waits or has failed
          content:
            application/json:
              schema:
                type: object
                required: [receivers]
                properties:
                  receivers:
                    type: array
                    items:
                      type: object
                      required: [clientId, channel, waiting, failed]
                      properties:
                        clientId: {type: string}
                        channel: {type: string, enum: [logout, signals]}
                        method: {type: string, enum: [push, poll]}
                        status: {type: string, enum: [enabled, paused, disabled]}
                        waiting: {type: integer}
                        waitingSince: {type: string, format: date-time}
                        lastError: {type: string}
                        failed:
                          type: array
                          items:
                            type: object
                            required: [created, error]
                            properties:
                              created: {type: string, format: date-time}
                              subject: {type: string}
                              error: {type: string}
        default: {$ref: "#/components/responses/refusal"}
  /admin/v1/realms/{realm}/keys:
    parameters: [$ref: "#/components/parameters/realm"]
    get:
      summary: List the realm's keys, without their secrets
      responses:
        "200":
          description: The keys of every region
          content:
            application/json:
              schema:
                type: object
                required: [keys]
                properties:
                  keys:
                    type: array
                    items:
                      type: object
                      required: [realm, purpose, algorithm, kid, state, activeFrom, region]
                      properties:
                        realm: {type: string}
                        purpose: {type: string, enum: [access, id, refresh, encryption]}
                        algorithm: {type: string}
                        kid: {type: string}
                        state: {type: string, enum: [next, active, retiring]}
                        activeFrom: {type: string, format: date-time}
                        region: {type: string}
        default: {$ref: "#/components/responses/refusal"}
  /admin/v1/realms/{realm}/nodes:
    parameters: [$ref: "#/components/parameters/realm"]
    get:
      summary: List the processors with their partitions, and the other regions with their lag
      responses:
        "200":
          description: The deployment
          content:
            application/json:
              schema:
                type: object
                required: [nodes, unserved, regions]
                properties:
                  nodes:
                    type: array
                    items:
                      type: object
                      required: [address, partitions]
                      properties:
                        address: {type: string}
                        partitions: {type: array, items: {type: integer}}
                  unserved: {type: array, items: {type: integer}, description: Partitions whose owner did not answer}
                  regions:
                    type: array
                    items:
                      type: object
                      required: [name, retired]
                      properties:
                        name: {type: string}
                        retired: {type: boolean}
                        lagMs: {type: integer, description: The worst partition's. Absent if it has not been heard from}
                        problem: {type: string, description: Why its facts are ignored}
        default: {$ref: "#/components/responses/refusal"}
components:
  securitySchemes:
    token: {type: http, scheme: bearer}
  parameters:
    realm: {name: realm, in: path, required: true, schema: {type: string}}
    clientId: {name: id, in: path, required: true, schema: {type: string}, description: "The client's id, percent-encoded"}
    user: {name: id, in: path, required: true, schema: {type: string}, description: "The user's name, percent-encoded"}
    ifMatch: {name: If-Match, in: header, schema: {type: string}, description: "An ETag. If the client has changed since, the answer is 412"}
  requestBodies:
    client:
      required: true
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Client"}
          example: {clientId: shop, grantTypes: [client_credentials], scopes: [read]}
  responses:
    client:
      description: The client, as every gateway of the region now has it
      headers:
        ETag: {schema: {type: string}}
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Client"}
    refusal:
      description: >-
        400 for a request that is malformed or ambiguous, 401 for a missing, inactive or other realm's token,
        403 for a token without the right, 404 for an unknown realm, grant or client, 409 for an id that is taken or a
        client that cannot be changed here, 412 for a client that has changed, and 503 to try again
      content:
        application/json:
          schema:
            type: object
            required: [error, error_description]
            properties:
              error: {type: string}
              error_description: {type: string}
              error_id: {type: string}
  schemas:
    Duration:
      type: [string, integer]
      description: Seconds, or a text such as 15m
    Client:
      type: object
      description: A client's keys are those of the configuration, and mean the same. Members that are read-only are ignored in a request
      required: [clientId]
      properties:
        clientId: {type: string}
        source: {type: string, readOnly: true, enum: [file, admin, registration]}
        disabled: {type: boolean}
        public: {type: boolean}
        hasSecret: {type: boolean, description: "For a client with keys, whether it has a secret too"}
        secret: {type: string, description: "In an answer, only when Jeton has just made it"}
        secretHash: {type: string, writeOnly: true}
        name: {type: string}
        grantTypes: &texts {type: array, items: {type: string}}
        scopes: *texts
        defaultScopes: *texts
        resources: *texts
        redirectUris: *texts
        postLogoutRedirectUris: *texts
        backchannelLogoutUri: {type: string}
        allowedOrigins: *texts
        jwks: {type: [object, string]}
        jwksUri: {type: string}
        skipConsent: {type: boolean}
        claimsInIdToken: {type: boolean}
        requirePushedRequests: {type: boolean}
        requireDpop: {type: boolean}
        tokenExchange: {type: object}
        assertionIssuers: {type: array, items: {type: object}}
        tokenStorage: {type: string}
        encryptTokens: {type: boolean}
        compressTokens: {type: boolean}
        accessTokenLifetime: {$ref: "#/components/schemas/Duration"}
        refreshTokenLifetime: {$ref: "#/components/schemas/Duration"}
        refreshGracePeriod: {$ref: "#/components/schemas/Duration"}
        rotateRefreshTokens: {type: boolean}
        tokenClaims: {type: object}
        userClaims: *texts
        computedClaims: {type: object}
        signInCondition: {type: string}
        workloads: {type: array, items: {type: object}, description: Without caFile and bearerTokenFile}
        identityAssertionsFrom: *texts
        mayAct: {type: object}
        securityProfile: {type: string}
        privateKeyJwt: {type: boolean}
        tlsClientAuth: {type: object}
        certificateBoundTokens: {type: boolean}
        requirePkce: {type: boolean}
        requireSignedRequests: {type: boolean}
        requestObjectAlgorithm: {type: string}
        requestUris: *texts
        responseTypes: *texts
        authorizationDetailsTypes: *texts
        claimsParameter: {type: boolean}
        standardIdTokens: {type: boolean}
        subjectType: {type: string}
        sectorIdentifier: {type: string}
        signUserinfo: {type: boolean}
        userinfoEncryption: {type: object}
        idTokenEncryption: {type: object}
        backchannelNotificationUri: {type: string}
        tokenFormat: {type: string}
        created: {type: string, format: date-time, readOnly: true}
        updated: {type: string, format: date-time, readOnly: true}
        updatedBy: {type: string, readOnly: true}
        previousSecretExpires: {type: string, format: date-time, readOnly: true}
        previousSecretLastUsed: {type: string, format: date-time, readOnly: true, description: To within a minute}
        expires: {type: string, format: date-time, readOnly: true, description: When a self-registered client goes unless it is used}
        metadata: {type: object, readOnly: true, description: What a self-registered client has said of itself}
        warnings: {type: array, items: {type: string}, readOnly: true, description: "Its risky settings, and those that its realm lacks something for"}
        problem: {type: string, readOnly: true, description: Why it cannot be served under the present configuration}
    Grant:
      type: object
      required: [grantId, realm, scopes, created, expires, status]
      properties:
        grantId: {type: string}
        realm: {type: string}
        clientId: {type: string, description: Absent for a login}
        subject: {type: string, description: Absent when the client acts for itself}
        began: {type: string, description: "The first request's grant_type, or else the first token's kind, such as login or consent"}
        scopes: {type: array, items: {type: string}}
        created: {type: string, format: date-time}
        expires: {type: string, description: "When its last token does, or never"}
        status: {type: string, enum: [active, revoked, expired]}
        history:
          type: array
          items: {$ref: "#/components/schemas/Event"}
          description: Not in a list. Its first fact and up to 100 of its latest, oldest first
    Event:
      type: object
      required: [type, id, time, region, realm, reason]
      properties:
        type: {type: string, enum: [issued, redeemed, use_withdrawn, token_revoked, grant_revoked, cut_off, client_changed]}
        id: {type: string}
        time: {type: string, format: date-time}
        region: {type: string}
        realm: {type: string}
        clientId: {type: string}
        subject: {type: string}
        grantId: {type: string}
        exchangedFrom: {type: string, description: The id of the grant that this one ends with}
        reason: {type: string, enum: [client_request, reuse, undelivered, administrator, logout, configuration, unused]}
        actor: {type: string}
        traceparent: {type: string, description: Of the request that led to it. A grant's history has none}
        spent: {type: string, description: The auditTrackingId of the token that was used}
        tokens: {type: array, items: {$ref: "#/components/schemas/Token"}}
        changes: {type: array, items: {type: string, enum: [created, updated, secret_changed, disabled, enabled, deleted]}}
        until: {type: string, format: date-time}
    Token:
      type: object
      required: [auditTrackingId, kind, storage, scopes, expires]
      properties:
        auditTrackingId: {type: string}
        kind: {type: string}
        storage: {type: string, enum: [server-side, client-side]}
        grantType: {type: string}
        scopes: {type: array, items: {type: string}}
        expires: {type: string}
