apiVersion: v2
name: jeton
description: An OAuth 2.0 and OpenID Connect server, as one node or as gateways and processors on your Kafka
version: 1.1.0
appVersion: 1.1.0
