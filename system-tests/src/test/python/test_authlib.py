"""Authlib's Flask client as the app, and Requests as the user's browser. ClientsTest runs it."""
import html
import os
import re
import secrets
import unittest
from urllib.parse import unquote, urljoin

import flask
import requests
from authlib.integrations.flask_client import OAuth, OAuthError
from authlib.oidc.discovery import OpenIDProviderMetadata

REALMS = os.environ['REALMS']
SECRET = os.environ['SECRET']
PASSWORD = unquote(os.environ['PASSWORD'])
APP = f"http://127.0.0.1:{os.environ['APP_PORT']}"

# Jeton is on loopback, without TLS.
os.environ['AUTHLIB_INSECURE_TRANSPORT'] = 'true'


def create_app(realm):
    """Returns an app as Authlib's guide writes it, and its client for Jeton."""
    app = flask.Flask(__name__)
    app.secret_key = secrets.token_hex()
    app.testing = True
    jeton = OAuth(app).register(
        'jeton',
        client_id='web',
        client_secret=SECRET,
        server_metadata_url=f'{REALMS}/{realm}/.well-known/openid-configuration',
        client_kwargs={'scope': 'openid profile email', 'code_challenge_method': 'S256'},
    )
    app.add_url_rule('/login', 'login', lambda: jeton.authorize_redirect(f'{APP}/callback'))
    app.add_url_rule('/callback', 'callback', jeton.authorize_access_token)
    return app, jeton


def log_in(url):
    """Fills in the login form at the URL, and returns the address at the app that Jeton sends the browser to."""
    with requests.Session() as browser:
        page = browser.get(url).text
        action = html.unescape(re.search(r'<form [^>]*action="([^"]+)"', page)[1])
        flow = html.unescape(re.search(r'name="flow" value="([^"]+)"', page)[1])
        form = {'flow': flow, 'username': 'alice', 'password': PASSWORD}
        answer = browser.post(urljoin(url, action), form, allow_redirects=False)
        while not answer.next.url.startswith(f'{APP}/'):
            answer = browser.send(answer.next, allow_redirects=False)
        return answer.next.url


class ServerSideTokens(unittest.TestCase):
    realm = 'server'

    def setUp(self):
        app, self.jeton = create_app(self.realm)
        self.enterContext(app.app_context())
        visitor = app.test_client()
        self.token = visitor.get(log_in(visitor.get(f'{APP}/login').location)).json
        self.metadata = self.jeton.load_server_metadata()
        self.session = self.enterContext(self.jeton.client_cls('web', SECRET, token=self.token))

    def test_discovery_document_is_valid(self):
        # Authlib demands unsigned request objects, which Discovery only recommends.
        metadata = dict(self.metadata)
        self.assertIn('RS256', metadata.pop('request_object_signing_alg_values_supported'))
        OpenIDProviderMetadata(metadata).validate()
        self.assertEqual(self.metadata['issuer'], f'{REALMS}/{self.realm}')

    def test_id_token_and_userinfo_name_the_user(self):
        claims = self.jeton.userinfo(token=self.token)

        self.assertEqual(self.token['userinfo']['sub'], '(usr!alice)')
        self.assertEqual((claims['sub'], claims['email']), ('(usr!alice)', 'alice@example.com'))

    def test_refresh_gives_a_new_token_that_works(self):
        renewed = self.session.refresh_token(self.metadata['token_endpoint'])

        self.assertNotEqual(renewed['access_token'], self.token['access_token'])
        self.assertEqual(self.jeton.userinfo(token=renewed)['name'], 'Alice Example')

    def test_revoking_the_refresh_token_ends_the_grant(self):
        self.assertTrue(self.is_active(self.token['access_token']))

        self.session.revoke_token(self.metadata['revocation_endpoint'], self.token['refresh_token']).raise_for_status()

        self.assertFalse(self.is_active(self.token['access_token']))
        with self.assertRaisesRegex(OAuthError, 'invalid_grant'):
            self.session.refresh_token(self.metadata['token_endpoint'])

    def is_active(self, token):
        return self.session.introspect_token(self.metadata['introspection_endpoint'], token).json()['active']


class ClientSideTokens(ServerSideTokens):
    realm = 'signed'
